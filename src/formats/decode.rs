//! Finds a text file's encoding and reads it as UTF-8. A byte that does not fit is an error, never `�`.

use std::{
    cell::Cell,
    fs::File,
    io::{self, BufRead, BufReader, Read, Seek},
    rc::Rc,
};

use anyhow::{Result, bail};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, Decoder, DecoderResult, EUC_JP, EUC_KR, Encoding, GB18030, GBK, SHIFT_JIS, UTF_8,
    UTF_16BE, UTF_16LE, WINDOWS_1252,
};

use super::{Item, ReadOptions, Recognition, Sink, invalid_data};
use crate::{
    limits,
    message::msg,
    record::printable,
    statement::{fold_char, is_han, is_hangul, is_kana},
};

const SAMPLE_BYTES: usize = 256 * 1024;

/// A text file of known encoding, which can be read from its start any number of times.
pub struct Source<'a> {
    file: &'a File,
    encoding: &'static Encoding,
    progress: &'a dyn Fn(f64),
}

impl<'a> Source<'a> {
    pub fn detect(file: &'a File, options: &ReadOptions<'a>, sink: Sink<'_>) -> Result<Self> {
        let head = sample(file, |_| true)?;
        if head.starts_with(b"\xFF\xFE\0\0") || head.starts_with(b"\0\0\xFE\xFF") {
            bail!(msg!("file-utf32"));
        }
        let marked = Encoding::for_bom(&head).map(|(encoding, _)| encoding);
        let encoding = match marked.or(options.encoding).or_else(|| unmarked_utf16(&head)) {
            Some(encoding) => encoding,
            None if is_binary(&head) => bail!(msg!("file-unknown")),
            None => match declared_encoding(&head)? {
                Some(encoding) => encoding,
                None if is_meant_as_utf8(file)? => UTF_8,
                None => {
                    let encoding = legacy(file, options.recognise)?;
                    let name = encoding.name();
                    sink(Item::Notice(msg!("encoding-guessed", name)))?;
                    encoding
                }
            },
        };
        Ok(Self { file, encoding, progress: options.progress })
    }

    pub fn reader(&self) -> io::Result<Decoded<'a>> {
        let (mut file, progress) = (self.file, self.progress);
        file.rewind()?;
        let (size, mut done) = (file.metadata()?.len().max(1) as f64, 0.0);
        let counted = Watched(file, move |bytes| {
            done += bytes as f64;
            progress(done / size);
        });
        Ok(Decoded::new(counted, self.encoding))
    }

    /// The start of the text, from which to tell its format.
    pub fn head(&self) -> io::Result<String> {
        let mut bytes = Vec::new();
        self.reader()?.take(SAMPLE_BYTES as u64).read_to_end(&mut bytes)?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}

struct Watched<R, F>(R, F);

impl<R: Read, F: FnMut(usize)> Read for Watched<R, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&bytes| (self.1)(bytes))
    }
}

/// The first of the file's lines that pass the filter, up to the size of a sample.
fn sample(mut file: &File, wanted: impl Fn(&[u8]) -> bool) -> io::Result<Vec<u8>> {
    file.rewind()?;
    let (mut reader, mut sample) = (BufReader::new(file), Vec::new());
    while sample.len() < SAMPLE_BYTES {
        let start = sample.len();
        if reader.by_ref().take(SAMPLE_BYTES as u64).read_until(b'\n', &mut sample)? == 0 {
            break;
        } else if !wanted(&sample[start..]) {
            sample.truncate(start);
        }
    }
    Ok(sample)
}

/// Separators and line ends are ASCII, so UTF-16 has a zero byte beside each.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let count = |high: usize| {
        let is_separator =
            |pair: &&[u8]| pair[high] == 0 && b"\n\r\t,;<{\"".contains(&pair[1 - high]);
        head.chunks_exact(2).filter(is_separator).count()
    };
    let (little, big) = (count(1), count(0));
    let separators = head.iter().filter(|byte| b"\n\r\t,".contains(byte)).count();
    let is_clear =
        |found: usize, other: usize| found > 1 && found > 4 * other && 2 * found > separators;
    [(UTF_16LE, is_clear(little, big)), (UTF_16BE, is_clear(big, little))]
        .into_iter()
        .find_map(|(encoding, found)| found.then_some(encoding))
}

fn is_binary(head: &[u8]) -> bool {
    let controls = head.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25)).count();
    head.starts_with(b"%PDF-") || head.starts_with(b"\x1F\x8B") || controls > 8 + head.len() / 50
}

/// The encoding that an XML declaration names.
pub fn declared_encoding(head: &[u8]) -> Result<Option<&'static Encoding>> {
    let mut reader = quick_xml::Reader::from_reader(head.trim_ascii_start());
    let Ok(quick_xml::events::Event::Decl(declaration)) = reader.read_event() else {
        return Ok(None);
    };
    let Some(Ok(label)) = declaration.encoding() else { return Ok(None) };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
        Some(encoding) => Ok(Some(encoding.output_encoding())),
        None => bail!(msg!("encoding-declared-unknown", label = printable(&label))),
    }
}

fn decodes(mut file: &File, encoding: &'static Encoding) -> io::Result<bool> {
    file.rewind()?;
    match Decoded::new(file, encoding).skim() {
        Err(error) if error.kind() == io::ErrorKind::InvalidData => Ok(false),
        outcome => outcome.map(|()| true),
    }
}

/// Also true of UTF-8 with a few damaged bytes, which must be reported and not read as something else.
fn is_meant_as_utf8(file: &File) -> io::Result<bool> {
    if decodes(file, UTF_8)? {
        return Ok(true);
    }
    let (mut sound, mut damaged) = (0, 0);
    for chunk in sample(file, |line| !line.is_ascii())?.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        damaged += usize::from(!chunk.invalid().is_empty());
    }
    Ok(sound > 2 * damaged)
}

fn legacy(file: &File, recognise: &dyn Fn(&str) -> Recognition) -> Result<&'static Encoding> {
    let bytes = sample(file, |line| !line.is_ascii())?;
    let readings = [GB18030, BIG5, SHIFT_JIS, EUC_JP, EUC_KR]
        .map(|encoding| (encoding, encoding.decode_without_bom_handling(&bytes).0));

    // Column names that come out right are the best evidence, even if the file is damaged further on.
    let known_names = |text: &str| {
        let words = text.split([',', '\t', ';', '|', '"', '\n', '\r']).take(500);
        let is_cjk = |word: &&str| {
            word.chars().all(|c| !c.is_ascii_alphabetic()) && word.chars().count() > 1
        };
        words.filter(is_cjk).filter(|word| recognise(word) != Recognition::Unknown).count()
    };
    let scores = readings.each_ref().map(|(encoding, text)| (known_names(text), *encoding));
    let most = scores.iter().map(|(score, _)| *score).max().unwrap_or(0);
    if let [(1.., encoding)] =
        scores.iter().filter(|(score, _)| *score == most).collect::<Vec<_>>()[..]
    {
        return Ok(encoding);
    }

    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes, false);
    let guess = Some(detector.guess(None, Utf8Detection::Deny))
        .filter(|&guess| guess != GBK)
        .unwrap_or(GB18030);
    let mut possible = Vec::new();
    for (encoding, text) in &readings {
        // Most Chinese text also reads as Hangul, so that needs more to vouch for it.
        if ((reads_naturally(text)
            && (*encoding != EUC_KR || guess == EUC_KR || keeps_scripts_apart(text)))
            || (*encoding == guess && bytes.len() > 2000))
            && decodes(file, encoding)?
        {
            possible.push(*encoding);
        }
    }
    if looks_western(&bytes)
        && !possible.contains(&guess)
        && (possible.is_empty() || guess == WINDOWS_1252)
    {
        return Ok(WINDOWS_1252);
    }
    match possible[..] {
        [only] => Ok(only),
        [_, _, ..] if possible.contains(&guess) && bytes.len() > 200 => Ok(guess),
        _ => bail!(msg!("encoding-undetected")),
    }
}

/// Text in the wrong encoding is full of rare characters. GB 2312 lists the common ones first.
fn reads_naturally(text: &str) -> bool {
    let is_common = |c: char| {
        let mut buffer = [0; 4];
        let code = GBK.encode(fold_char(c).encode_utf8(&mut buffer)).0;
        (is_kana(c) && c < 'ｦ')
            || ('가'..='힣').contains(&c)
            || matches!(code[..], [_] | [0xA1 | 0xA3 | 0xB0..=0xD7, 0xA1..=0xFE])
    };
    let foreign: Vec<char> = text.chars().filter(|c| !c.is_ascii()).take(2000).collect();
    foreign.iter().filter(|&&c| is_common(c)).count() * 100 >= foreign.len() * 80
}

/// A Korean catalogue writes a word in Hangul or in ideographs. Chinese that is read as Korean
/// mixes them at random.
fn keeps_scripts_apart(text: &str) -> bool {
    const FEWEST_WORDS: usize = 6;
    let words = text.split(|c| !is_han(c) && !is_hangul(c)).filter(|word| word.chars().count() > 2);
    let mixed = words.clone().filter(|word| word.contains(is_han) && word.contains(is_hangul));
    words.clone().count() >= FEWEST_WORDS && mixed.count() * 10 <= words.count()
}

/// Accented letters and quotation marks are a few among much ASCII, and mostly stand singly.
fn looks_western(bytes: &[u8]) -> bool {
    let runs = || bytes.split(u8::is_ascii).map(<[u8]>::len).filter(|&length| length > 0);
    let (foreign, letters) =
        (runs().sum::<usize>(), bytes.iter().filter(|byte| byte.is_ascii_alphabetic()).count());
    runs().filter(|&length| length == 1).count() * 2 >= foreign && foreign * 2 <= letters
}

/// UTF-8 from bytes of another encoding. It fails when one record grows past the limit.
pub struct Decoded<'a> {
    bytes: BufReader<Box<dyn Read + 'a>>,
    decoder: Decoder,
    text: Vec<u8>,
    /// The part of `text` that is still to be handed out.
    unread: std::ops::Range<usize>,
    line: usize,
    finished: bool,
    record_bytes: RecordMeter,
}

/// Counts the bytes read since the last record ended.
#[derive(Clone, Default)]
pub struct RecordMeter(Rc<Cell<usize>>);

impl RecordMeter {
    pub fn reset(&self) {
        self.0.set(0);
    }
}

impl<'a> Decoded<'a> {
    pub fn new(bytes: impl Read + 'a, encoding: &'static Encoding) -> Self {
        Self {
            bytes: BufReader::with_capacity(64 * 1024, Box::new(bytes)),
            decoder: encoding.new_decoder_with_bom_removal(),
            text: vec![0; 64 * 1024],
            unread: 0..0,
            line: 1,
            finished: false,
            record_bytes: RecordMeter::default(),
        }
    }

    pub fn meter(&self) -> RecordMeter {
        self.record_bytes.clone()
    }

    fn skim(mut self) -> io::Result<()> {
        while !self.finished {
            self.decode_more()?;
        }
        Ok(())
    }

    fn decode_more(&mut self) -> io::Result<()> {
        let bytes = self.bytes.fill_buf()?;
        let at_end = bytes.is_empty();
        let (outcome, read, written) =
            self.decoder.decode_to_utf8_without_replacement(bytes, &mut self.text, at_end);
        self.bytes.consume(read);
        self.unread = 0..written;
        self.finished = at_end;
        self.line += self.text[..written].iter().filter(|&&byte| byte == b'\n').count();
        if let DecoderResult::Malformed(..) = outcome {
            let (line, name) = (self.line, self.decoder.encoding().name());
            return Err(invalid_data(msg!("encoding-invalid", line, name)));
        }
        Ok(())
    }
}

impl BufRead for Decoded<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.record_bytes.0.get() > limits::SOURCE_RECORD_BYTES {
            let (line, limit) = (self.line, limits::SOURCE_RECORD_BYTES / limits::MIB);
            return Err(invalid_data(msg!("source-record-too-large", line, limit)));
        }
        while self.unread.is_empty() && !self.finished {
            self.decode_more()?;
        }
        Ok(&self.text[self.unread.clone()])
    }

    fn consume(&mut self, bytes: usize) {
        self.unread.start += bytes;
        self.record_bytes.0.update(|total| total + bytes);
    }
}

impl Read for Decoded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.fill_buf()?.read(buffer)?;
        self.consume(bytes);
        Ok(bytes)
    }
}
