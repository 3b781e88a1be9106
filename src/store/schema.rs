//! The tables of each storage version.

use anyhow::{Result, bail};
use rusqlite::Connection;

use crate::message::msg;

/// "TOAI", by which the file is told from any other SQLite database.
pub const APPLICATION_ID: i32 = 0x544F_4149;

/// Step N takes a file from version N to N + 1. A released step is never edited.
pub const MIGRATIONS: &[&str] = &[VERSION_1, VERSION_2, VERSION_3, VERSION_4, VERSION_5];

const VERSION_1: &str = r"
    -- One row: the settings and program under which the stored XML was rendered.
    CREATE TABLE publication (
        generation  INTEGER NOT NULL,
        created     INTEGER NOT NULL,
        fingerprint TEXT NOT NULL,
        body        TEXT NOT NULL
    ) STRICT;
    INSERT INTO publication VALUES (0, unixepoch(), '', '');

    -- A write dates every sequence number from after the write before it up to last_seq.
    -- Until it is settled, readers date it by their own clock.
    CREATE TABLE writes (
        id        INTEGER PRIMARY KEY,
        -- The first write of the same command.
        run       INTEGER NOT NULL,
        last_seq  INTEGER NOT NULL,
        datestamp INTEGER NOT NULL,
        settled   INTEGER NOT NULL,
        undone    INTEGER NOT NULL DEFAULT 0,
        action    TEXT NOT NULL,
        subject   TEXT NOT NULL,
        added     INTEGER NOT NULL,
        updated   INTEGER NOT NULL,
        deleted   INTEGER NOT NULL
    ) STRICT;
    CREATE INDEX writes_by_seq ON writes (last_seq);
    CREATE INDEX writes_by_datestamp ON writes (datestamp);
    CREATE INDEX writes_unsettled ON writes (id) WHERE NOT settled;

    -- A deleted record keeps its body, from which its sets and formats are worked out.
    CREATE TABLE records (
        key     INTEGER PRIMARY KEY,
        id      TEXT NOT NULL UNIQUE,
        source  TEXT NOT NULL,
        -- NULL for a deleted record.
        shape   INTEGER,
        -- JSON: the ids of its sets and of their ancestors.
        sets    TEXT NOT NULL,
        body    BLOB NOT NULL
    ) STRICT;
    CREATE INDEX records_by_shape ON records (shape);

    -- What a record was before a write changed it. body is NULL where it was absent or deleted.
    CREATE TABLE history (
        write  INTEGER NOT NULL,
        record INTEGER NOT NULL,
        source TEXT,
        body   BLOB,
        UNIQUE (write, record)
    ) STRICT;

    -- Records with the same elements and findings share a shape, which makes counting them cheap.
    CREATE TABLE shapes (
        id      INTEGER PRIMARY KEY,
        body    TEXT NOT NULL UNIQUE,
        records INTEGER NOT NULL
    ) STRICT;

    -- Each format has a table served_ID of its own: see SERVED.
    CREATE TABLE formats (
        id     INTEGER PRIMARY KEY AUTOINCREMENT,
        prefix TEXT NOT NULL UNIQUE
    ) STRICT;

    CREATE TABLE sets (
        id   INTEGER PRIMARY KEY AUTOINCREMENT,
        spec TEXT NOT NULL UNIQUE,
        name TEXT NOT NULL,
        -- A set that a rule defines is listed even when empty.
        configured INTEGER NOT NULL DEFAULT 0,
        -- Live members.
        records INTEGER NOT NULL DEFAULT 0
    ) STRICT;

    CREATE TABLE members (
        set_id INTEGER NOT NULL,
        seq    INTEGER NOT NULL,
        PRIMARY KEY (set_id, seq)
    ) STRICT, WITHOUT ROWID;

    -- How many served records each write still dates, so that no list is ever counted. Set 0 is all.
    CREATE TABLE tallies (
        format  INTEGER NOT NULL,
        set_id  INTEGER NOT NULL,
        write   INTEGER NOT NULL,
        records INTEGER NOT NULL,
        PRIMARY KEY (format, set_id, write)
    ) STRICT, WITHOUT ROWID;

    -- Live records, by their key. The text comes in already folded and cut into tokens.
    CREATE VIRTUAL TABLE search USING fts5 (
        title, rest, content = '', contentless_delete = 1, tokenize = ascii
    );
    INSERT INTO search (search, rank) VALUES ('hashsize', 16777216), ('automerge', 16), ('crisismerge', 64);
    CREATE TABLE listing (
        key          INTEGER PRIMARY KEY,
        first_year   INTEGER,
        last_year    INTEGER,
        sets         TEXT NOT NULL,
        title_length INTEGER NOT NULL,
        digest       INTEGER NOT NULL
    ) STRICT;

    -- How far the harvest of each source has come, as JSON.
    CREATE TABLE harvests (
        source     TEXT NOT NULL,
        list       TEXT NOT NULL,
        checkpoint TEXT NOT NULL,
        PRIMARY KEY (source, list)
    ) STRICT;
";

const VERSION_2: &str = r"
    -- The layers are JSON: the record as supplied, people's corrections, and its import's findings.
    -- From here on, shape is NULL for a hidden record too.
    ALTER TABLE records RENAME COLUMN body TO supplied;
    ALTER TABLE records ADD COLUMN corrections TEXT NOT NULL DEFAULT '';
    ALTER TABLE records ADD COLUMN remarks TEXT NOT NULL DEFAULT '';
    ALTER TABLE records ADD COLUMN deleted INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE records ADD COLUMN minted INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE records ADD COLUMN moved_to TEXT;
    ALTER TABLE records ADD COLUMN hidden INTEGER NOT NULL DEFAULT 0;
    UPDATE records SET deleted = 1 WHERE shape IS NULL;
    CREATE INDEX records_by_source ON records (source, deleted, minted);
    CREATE INDEX records_hidden ON records (deleted) WHERE hidden;

    ALTER TABLE history RENAME COLUMN body TO supplied;
    ALTER TABLE history ADD COLUMN corrections TEXT NOT NULL DEFAULT '';
    ALTER TABLE history ADD COLUMN remarks TEXT NOT NULL DEFAULT '';
    ALTER TABLE history ADD COLUMN deleted INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE history ADD COLUMN minted INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE history ADD COLUMN moved_to TEXT;

    -- NULL for the writes of version 1.
    ALTER TABLE writes ADD COLUMN actor TEXT;

    -- Where each source's columns went, as JSON. Its latest row counts, and an undo removes one.
    CREATE TABLE sources (
        name  TEXT NOT NULL,
        write INTEGER NOT NULL,
        plan  TEXT NOT NULL,
        PRIMARY KEY (name, write)
    ) STRICT;
";

const VERSION_3: &str = r"
    -- When the record first came, which MARC asks for.
    ALTER TABLE records ADD COLUMN entered INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE history ADD COLUMN entered INTEGER NOT NULL DEFAULT 0;
    UPDATE records SET entered = first.datestamp FROM (
        SELECT record, min(datestamp) AS datestamp FROM history JOIN writes ON id = write GROUP BY record
    ) AS first WHERE record = key;
    UPDATE records SET entered = (SELECT created FROM publication) WHERE entered = 0;
    UPDATE history SET entered = records.entered FROM records WHERE key = record AND history.supplied NOT NULL;
";

const VERSION_4: &str = r"
    -- What public records say of their works, as JSON. The id is a hash of that.
    CREATE TABLE headings (
        id       INTEGER PRIMARY KEY,
        work     INTEGER NOT NULL,
        copies   INTEGER NOT NULL,
        anchored INTEGER NOT NULL,
        class    TEXT,
        body     TEXT NOT NULL
    ) STRICT;
    CREATE INDEX headings_by_work ON headings (work);
    CREATE INDEX headings_by_class ON headings (class, work) WHERE class NOT NULL;

    -- Hashes of a heading's titles, and of those of its collections and parts.
    CREATE TABLE heading_links (
        link    INTEGER NOT NULL,
        author  INTEGER NOT NULL,
        heading INTEGER NOT NULL,
        PRIMARY KEY (link, author, heading)
    ) STRICT, WITHOUT ROWID;

    -- Public records, by their key. shelf is a hash of the holder and the call number.
    CREATE TABLE copies (
        key     INTEGER PRIMARY KEY,
        heading INTEGER NOT NULL,
        shelf   INTEGER
    ) STRICT;
    -- Not an index of copies, since the two are written in different orders.
    CREATE TABLE heading_copies (
        heading INTEGER NOT NULL,
        key     INTEGER NOT NULL,
        PRIMARY KEY (heading, key)
    ) STRICT, WITHOUT ROWID;
";

const VERSION_5: &str = r"
    -- Served records of one write, as a list has them, in deflate blocks that others may follow.
    CREATE TABLE segments (
        format    INTEGER NOT NULL,
        first_seq INTEGER NOT NULL,
        last_seq  INTEGER NOT NULL,
        records   INTEGER NOT NULL,
        datestamp INTEGER NOT NULL,
        length    INTEGER NOT NULL,
        crc       INTEGER NOT NULL,
        deflated  BLOB NOT NULL,
        UNIQUE (format, first_seq)
    ) STRICT;
    -- The ranges that are yet to be made into segments.
    CREATE TABLE unpacked (
        format    INTEGER NOT NULL,
        first_seq INTEGER NOT NULL,
        last_seq  INTEGER NOT NULL,
        PRIMARY KEY (first_seq, format)
    ) STRICT, WITHOUT ROWID;
    INSERT INTO unpacked SELECT id, 1, (SELECT coalesce(max(last_seq), 0) FROM writes) FROM formats;

    -- How many rows of listing have each span of years, so that the home page need not count them.
    CREATE TABLE spans (
        first_year INTEGER NOT NULL,
        last_year  INTEGER NOT NULL,
        records    INTEGER NOT NULL,
        PRIMARY KEY (first_year, last_year)
    ) STRICT, WITHOUT ROWID;
    INSERT INTO spans SELECT first_year, last_year, count(*) FROM listing WHERE first_year NOT NULL GROUP BY 1, 2;
";

/// The columns of a format's table. `xml` is the content of the header, whose datestamp goes in
/// at `stamp_at`, and from `header_end` on the rest of the record.
pub const SERVED: &str = "(
    seq        INTEGER PRIMARY KEY,
    record     INTEGER NOT NULL UNIQUE,
    stamp_at   INTEGER NOT NULL,
    header_end INTEGER NOT NULL,
    xml        BLOB NOT NULL
) STRICT";

/// Whether the file needs migrating. Fails for one that this program must not touch.
pub fn is_outdated(connection: &Connection) -> Result<bool> {
    let number = |pragma| connection.pragma_query_value(None, pragma, |row| row.get::<_, i32>(0));
    let (application, version) = (number("application_id")?, number("user_version")?);
    if application != APPLICATION_ID && number("schema_version")? != 0 {
        bail!(msg!("not-our-database"));
    }
    match usize::try_from(version) {
        Ok(version) if version <= MIGRATIONS.len() => Ok(version < MIGRATIONS.len()),
        _ => bail!(msg!("database-too-new", version, known = MIGRATIONS.len())),
    }
}
