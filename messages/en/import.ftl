map-column-unused = the map names a column "{ $name }", which this file does not have
place-of-file = {" "}of { $path }
id-repeated = its id { $id } is that of { $earlier }, and the two differ; if they are two books, give one of them another id, and if they are one, keep one row
id-of-other-book = "{ $now }" has the id { $id } of "{ $was }", whose { $path } differs too. If the file numbers other books, import it with --id-prefix; to replace the record, add --force
replaced-title = "{ $now }" took the place of "{ $was }", which had the id { $id }
reader-stopped = the reader stopped unexpectedly
strict-held-back = --strict takes nothing while a row is refused or has a finding
sync-held-back = --sync deleted nothing, because a refused row may be a record that you still have
writer-stopped = the writer stopped
sync-too-many = --sync would delete { $gone } of the { $held } records of { $source }, which is more than a fifth, so it deleted none. If that is right, add --force
unknown-encoding-name = try utf-8, utf-16, gb18030, big5, shift_jis or windows-1252
map-exists = { $path } exists already; give --write-map another name
map-written = Wrote the map { $path }.
error = error: { $error }
import-failed = nothing was imported
nothing-imported = Nothing was imported.
import-unlogged = No record changed, so `log` and `undo` pass over this import.
import-counts = { $taken }: { $added } added, { $updated } updated, { $unchanged } unchanged; { $deleted } deleted, { $refused } refused.
row-refused = { $file }, { $place }: refused: { $reason }
more-refused = { $rows } refused besides those shown.
findings-heading = Findings, with the first of each kind (they keep no record out; import --json lists all):
columns-plain = under their own names
fields-local = some or all of what these fields hold is kept in local fields, which are not published: { $names }
columns-local = kept as local fields, which are not published
columns-heading = Columns of { $file }:
html-removed = the HTML in "{ $column }" became plain text
retyped-october = is a number, which may have lost the 0 of October
retyped-date = was made a date, which may not be what was typed
retyped-year = is a date, but may be the year { $year } in a cell with a date format
retyped-long-number = is a number too long for a spreadsheet, and may have lost digits
retyped-formula = is a formula that failed
cell-retyped = "{ $text }" in column "{ $name }" { $problem }; format the column as text and type it again
too-many-values = it has more than { $limit } values
is-deposit-log = it is a deposit log, which names staff
name-unsplit = { $path } "{ $text }" cannot be split into names, and is kept whole
agent-has-part = the { $element } already has its { $name }
kept-as-local = "{ $text }" from "{ $name }" is kept as a local field: { $reason }
nothing-to-describe = there is no { $path } for it to describe
map-needs-quotes = { $error } (a column name with a dot in it needs quotes)
map-entry-wrong = write an element name in quotes, or {"{"} to = "element", split = ";" {"}"}
map-not-constant = "{ $path }" cannot be a constant
no-crosswalk-in = there is no crosswalk from { $format } to { $profile }; import it without --profile
deleted-without-id = it is marked as deleted, but has no id
no-title = it has no title, the one thing that a record needs
record-too-large = it holds more than { $limit } MiB of text
imported = Imported { $counts }
would-import = Dry run, nothing changed. Would import { $counts }
rows-repeated = { $count } { $count ->
        [one] row
       *[other] rows
    } only repeated an earlier one.
taken-over = { $count } { $count ->
        [one] record
       *[other] records
    } came from { $sources } before. --sync deletes only what came from a file of its own name; if this is a new version of that file, import it with --source "{ $first }".
columns-ignored = ignored
finding-group = { $count } × { $message }
indented = { $indent }{ $text }
joined = { $one }; { $other }
place-and-file = { $place }{ $file }
shared-identity = its title, author, date and call number are those of { $earlier }; give each copy a call number or an id, so that they are sure to stay apart
ids-derived = { $count } { $count ->
        [one] record
       *[other] records
    } had no id. Later imports know each by its call number and other values, so a correction keeps its id.
source-doubled = the rows have no ids, and add most of the books of { $source } a second time. If this is a new version of that file, run undo, and import it with --source "{ $source }"
match-likely = "{ $title }" was taken to be the record { $id }, "{ $was }", though they differ in { $paths }
match-by-order = "{ $title }" was taken to be the record { $id } by its order alone, since several fit
match-declined = "{ $title }" was added as a new record, though it is like the record { $id }, "{ $was }"
correction-overruled = { $path } of { $id } had been corrected to "{ $corrected }"; the source has changed it to "{ $now }", which is taken
stays-hidden = the row says, as its source did, that the record { $id } is public. It has been hidden since, and stays so until you unhide it
has-another = the record has another { $path }; to change that, give it a column of its own
brought-out = the record { $id } was hidden by { $source }. This file does not hide it, so it is public
stays-removed = the row has a value of { $path } that was removed from { $id }, and that stays removed
correction-taken-back = { $path } of { $id } had been corrected to "{ $corrected }"; this file has the earlier "{ $now }", which is taken
brought-out-by-update = the record { $id } was hidden, and this row makes it public
brought-back = the record { $id } had been deleted, and is back
emptied = { $path } of { $id } is emptied, since the row has no value for it
record-claimed = another row is the record { $id } too
columns-held-back = these columns were not published when this or another source was imported, so they stay local: { $names }. To publish one, name it in a map (see --write-map)
prefix-forgotten = this source was last imported with --id-prefix { $prefix }
plan-stale = the repository has changed since this import was planned; plan it again
records-renamed = { $count } { $count ->
        [one] record
       *[other] records
    } took the id that the file now gives. The old identifiers are served as deleted, and their pages redirect.
records-restored = { $count } deleted { $count ->
        [one] record was
       *[other] records were
    } brought back. To keep a record out through imports, use `tcm-oai hide`.
records-emptied = { $count } { $count ->
        [one] record
       *[other] records
    } lost values that the file does not have. To change only the file's columns, use --update.
records-hidden = { $count } { $count ->
        [one] record is
       *[other] records are
    } hidden, and not published.
records-absent = { $count } { $count ->
        [one] record
       *[other] records
    } of this source had no row in the file, and stayed. --sync deletes them.
change-added = add { $id }: { $title }
change-restored = bring back { $id }: { $title }
change-updated = change { $id }: { $title }
change-withdrawn = withdraw { $id }: { $title }
change-difference = { $path }: { $old } -> { $new }
change-nothing = (empty)
changes-not-shown = { $count } more of these; --json lists all.
update-without-id = it has no id, by which --update finds its record
update-unknown-id = there is no record with the id "{ $id }"
no-id-column = no column holds the id (the first row of cells has { $names }); head that column "id", or name it in a map
import-other-profile = the record { $id } has the profile { $profile }; add --profile { $profile }, or add --force to turn such records into ISO 17948
profile-changed = records of the profile { $profile }, such as { $id }, become ISO 17948 records with this file. If that is not meant, undo the import, and choose that profile
update-other-profile = the record { $id } has the profile { $profile }; add --profile { $profile }
plan-cannot-be-kept = cannot write the temporary file of the import's plan
match-declined-hidden = { $text }. That one is hidden, so this one is too, until you unhide it
match-declined-corrected = { $text }. It was given the same corrections, to { $paths }
match-declined-uncorrected = { $text }. That one's corrections to { $paths } were not copied
name-doubtful = in { $path } "{ $text }", the name was read as "{ $name }", which is not certain
column-by-content = the column "{ $name }" is taken as { $to }, because of what it holds. If that is wrong, name it in a map
column-of-cards = the column "{ $name }" holds whole descriptions. Their titles, authors, editions, imprints and extents are published, and the cell is kept as a local field
column-suggested = the column "{ $name }" is not published, and looks like { $other }. To publish it, name it in a map
column-disagrees = the column "{ $name }" goes to { $to } because of its name, but what it holds looks like { $other }. To move it, name it in a map
separator-found = "{ $separator }" is taken to stand between the values of a cell
column-kept-back = the column "{ $name }" is kept as a local field, since what it holds is about a collection or the library's own work and not about each book. To publish it, name it in a map
column-titles-split = in the column "{ $name }", the author or more that stood after some titles was split off. To keep the titles whole, give the column split = [] in a map
is-staff-field = it may be about a loan, a price or a donor; to publish it, add it with `edit`
is-another-copy = it means another copy, so the record has the title of the row above, and its authors unless it names its own
is-account = it looks like the account of whoever entered the record; to publish it, name its column in a map
is-bare-code = a number alone says nothing to a reader; to publish it, name its column in a map
is-staff-note = it may be about a loan, a price or a donor; to publish it, name its column in a map
choices-remembered = the columns and constants that were chosen for this source at the desk are used; a --map takes their place
has-contact = it holds an e-mail address or a telephone number
names-may-be-one = in { $path }, "{ $own }" and "{ $latin }" are published as two, and may be one person in two scripts
hiding-unclear = "{ $text }" in column "{ $name }" is neither yes nor no, so the record is hidden
hiding-restricted = column "{ $name }" says "{ $text }", so the record is hidden
name-without-heading = "{ $name }" is in the statement of responsibility and has no heading. It is not published as an agent, since it may be another name of someone who has one
names-of-one-person = in { $path }, "{ $one }" and "{ $other }" are published as two, and may be two names of one person
