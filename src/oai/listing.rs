//! One page of records or headers.

use std::ops::ControlFlow;

use anyhow::Result;

use super::{body::Body, request::Verb};
use crate::{
    limits,
    store::{ListQuery, Snapshot},
};

pub struct Listing<'a> {
    pub view: &'a Snapshot<'a>,
    pub query: &'a ListQuery<'a>,
    pub verb: Verb,
    pub page_size: usize,
}

#[derive(Default)]
pub struct Filled {
    pub records: usize,
    /// The last sequence number on the page.
    pub last: i64,
    pub has_more: bool,
    /// What the body's pieces unpack to.
    packed_bytes: usize,
}

impl Listing<'_> {
    /// The page is the same whether or not the body takes pieces.
    pub fn write(&self, after: i64, body: &mut Body) -> Result<Filled> {
        let mut page = Filled { last: after, ..Filled::default() };
        if let Some(pieces) = body.pieces.as_mut().filter(|_| self.verb == Verb::ListRecords) {
            for segment in self.view.segments(self.query, after, self.page_size)? {
                self.add_records(segment.seqs.start() - 1, &mut page, &mut body.plain)?;
                let packed_bytes = page.packed_bytes + segment.content.length as usize;
                let records = page.records + segment.records;
                if page.has_more
                    || records > self.page_size
                    || body.plain.len() + packed_bytes > limits::PAGE_BYTES
                {
                    break;
                }
                page = Filled { records, last: *segment.seqs.end(), has_more: false, packed_bytes };
                pieces.push((body.plain.len(), segment.content));
            }
        }
        self.add_records(i64::MAX, &mut page, &mut body.plain)?;
        Ok(page)
    }

    fn add_records(&self, up_to: i64, page: &mut Filled, out: &mut Vec<u8>) -> Result<()> {
        if page.has_more || page.last >= up_to {
            return Ok(());
        }
        self.view.scan(self.query, page.last, up_to, |record| {
            let before = out.len();
            page.has_more =
                page.records == self.page_size || before + page.packed_bytes > limits::PAGE_BYTES;
            if page.has_more {
                return ControlFlow::Break(());
            } else if self.verb == Verb::ListRecords {
                record.write_record(out);
            } else {
                record.write_header(out);
            }
            out.push(b'\n');
            if page.records == 0 && up_to == i64::MAX {
                // Growing a page by doubling would copy it once more.
                out.reserve((out.len() * self.page_size).min(limits::PAGE_BYTES));
            }
            (page.records, page.last) = (page.records + 1, record.seq);
            ControlFlow::Continue(())
        })
    }
}
