//! Bounds on input and output, all far above real use. docs/production.md lists them.

pub const MIB: usize = 1 << 20;

/// The arguments of one OAI-PMH request, or a query typed into a page.
pub const REQUEST_BYTES: usize = 16 * 1024;
pub const ID_BYTES: usize = 512;
pub const SET_SPEC_BYTES: usize = 1024;
pub const FIELD_BYTES: usize = MIB;
/// The text of one record.
pub const RECORD_BYTES: usize = 4 * MIB;
/// One record as it stands in a file, with its markup.
pub const SOURCE_RECORD_BYTES: usize = 16 * MIB;
pub const RECORD_VALUES: usize = 10_000;
/// A page ends with the record that takes it past this size.
pub const PAGE_BYTES: usize = 8 * MIB;
pub const PAGE_RECORDS: usize = 10_000;
/// The records that a search goes through to rank them.
pub const SEARCH_RESULTS: usize = 10_000;
/// For the queries of one page.
pub const PAGE_TIME: std::time::Duration = std::time::Duration::from_secs(5);
/// Nesting of XML and of crosswalk expressions.
pub const DEPTH: usize = 64;
/// The columns of a table, or the different keys of a JSON file. Excel has as many.
pub const COLUMNS: usize = 16_384;
/// The elements of one XML record, or of one response that is read whole.
pub const XML_ELEMENTS: usize = 500_000;
pub const XML_ATTRIBUTES: usize = 256;
/// An xlsx or ods file once unpacked, or an xls file.
pub const WORKBOOK_BYTES: usize = 1024 * MIB;
/// Rows times columns of an ods sheet, which is held in memory whole.
pub const ODS_CELLS: u64 = 5_000_000;
/// Another provider's response, as sent and once decompressed.
pub const RESPONSE_BYTES: usize = 64 * MIB;
/// A file that is brought to the desk.
pub const UPLOAD_BYTES: usize = 512 * MIB;
/// Any other form of the desk. That of a record holds the record twice, escaped.
pub const FORM_BYTES: usize = 32 * MIB;
pub const FORM_FIELDS: usize = 100_000;
