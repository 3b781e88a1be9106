//! The fonts of the parts of an xls workbook's shared strings (MS-XLS, SST).

/// The records that the table is spread over, read as one.
struct Pieces<'a, I> {
    current: &'a [u8],
    rest: I,
}

impl<'a, I: Iterator<Item = &'a [u8]>> Pieces<'a, I> {
    fn byte(&mut self) -> Option<u8> {
        while self.current.is_empty() {
            self.current = self.rest.next()?;
        }
        self.current.split_off_first().copied()
    }

    fn word(&mut self) -> Option<u16> {
        Some(u16::from_le_bytes([self.byte()?, self.byte()?]))
    }

    /// Where a text goes on in the next record, that says anew how wide its characters are.
    fn skip_characters(&mut self, count: u16, mut flags: u8) -> Option<()> {
        for _ in 0..count {
            if self.current.is_empty() {
                flags = self.byte()?;
            }
            self.current = self.current.get(1 + usize::from(flags & 1)..)?;
        }
        Some(())
    }

    /// The fonts of the next string.
    fn fonts(&mut self) -> Option<Vec<u16>> {
        const HAS_READING: u8 = 4;
        const HAS_RUNS: u8 = 8;
        let (count, flags) = (self.word()?, self.byte()?);
        let runs = if flags & HAS_RUNS > 0 { self.word()? } else { 0 };
        let reading = match flags & HAS_READING {
            0 => 0,
            _ => u32::from(self.word()?) + (u32::from(self.word()?) << 16),
        };
        self.skip_characters(count, flags)?;
        let mut fonts = Vec::new();
        for _ in 0..runs {
            let (start, font) = (self.word()?, self.word()?);
            fonts.extend((start < count).then_some(font));
        }
        (0..reading).try_for_each(|_| self.byte().map(drop))?;
        Some(fonts)
    }
}

/// For each string, in order. `records` are the table's own and those that continue it.
pub fn fonts_of_strings<'a>(
    mut records: impl Iterator<Item = &'a [u8]>,
) -> impl Iterator<Item = Vec<u16>> {
    // It begins with two counts.
    let current = records.next().and_then(|first| first.get(8..)).unwrap_or_default();
    let mut pieces = Pieces { current, rest: records };
    std::iter::from_fn(move || pieces.fonts())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_string_may_change_its_width_where_a_record_ends() {
        let records: [&[u8]; 3] = [
            b"\0\0\0\0\0\0\0\0\x01\0\x04\x02\0\0\0arr\x03\0\x08\x02\0a",
            b"\x01b\0c\0\x01\0\x07\0",
            b"\x03\0\x09\0\x01\0\0d",
        ];
        let fonts: Vec<_> = super::fonts_of_strings(records.into_iter()).collect();
        assert_eq!(fonts, [vec![], vec![7], vec![]]);
    }
}
