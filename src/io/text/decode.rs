//! From bytes to clean text: compression, encodings and line ends.

use std::io::{BufRead, BufReader, Cursor, Read};

use crate::io::diagnostic::{Note, ReadError, ReadErrorKind, ReadOption, Result};

pub(crate) type Input<'a> = Box<dyn BufRead + 'a>;

pub(crate) const MAX_BYTES: u64 = 1 << 31;

const GZIP: &[u8] = b"\x1f\x8b";
/// Binary formats by their first bytes, with the way to get at their data.
const BINARY: [(&[u8], &str); 10] = [
    (
        b"PK\x03\x04",
        "a zip archive or a spreadsheet: unpack it, save it as CSV, or in Python pass `pandas.read_excel(path)`",
    ),
    (b"\xd0\xcf\x11\xe0", "a spreadsheet: save it as CSV, or in Python pass `pandas.read_excel(path)`"),
    (b"\0\0\x27\x0a", "a shapefile: save it as GeoJSON, or in Python pass `geopandas.read_file(path)`"),
    (
        b"SQLite format 3\0",
        "a GeoPackage or another SQLite database: in Python, pass `geopandas.read_file(path)`",
    ),
    (b"PAR1\x15", "Parquet: save it as CSV, or in Python pass `pandas.read_parquet(path)`"),
    (b"ARROW1\0", "Arrow or Feather: save it as CSV, or in Python pass `pandas.read_feather(path)`"),
    (b"\x93NUMPY", "a NumPy array: in Python, pass `numpy.load(path)`"),
    (b"\xfd7zXZ", "packed with xz: unpack it first"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd: unpack it first"),
    (b"BZh91AY", "packed with bzip2: unpack it first"),
];

/// The input behind its compression, if it has any.
pub(crate) fn unpack<'a>(input: impl Read + 'a) -> Result<Input<'a>> {
    let (start, input) = peek(input, GZIP.len())?;
    if start != GZIP {
        return Ok(Box::new(BufReader::new(input)));
    }
    #[cfg(feature = "gzip")]
    return Ok(Box::new(BufReader::new(flate2::read::MultiGzDecoder::new(input))));
    #[cfg(not(feature = "gzip"))]
    Err(ReadError::needs_feature("a gzip file", "gzip"))
}

fn peek<'a>(mut input: impl Read + 'a, length: usize) -> Result<(Vec<u8>, impl Read + 'a)> {
    let mut start = Vec::new();
    input.by_ref().take(length as u64).read_to_end(&mut start)?;
    Ok((start.clone(), Cursor::new(start).chain(input)))
}

/// Replaces `line` by the next line of `input`, which leaves it empty at the end.
pub(crate) fn read_line(input: &mut Input<'_>, line: &mut Vec<u8>) -> Result<()> {
    line.clear();
    if input.fill_buf()?.starts_with(&[0; 4]) {
        return Err(not_text(1));
    }
    input.take(MAX_BYTES + 1).read_until(b'\n', line)?;
    check_size(line.len() as u64)
}

/// Appends the rest of `input` to `bytes`.
pub(crate) fn read_rest(input: Input<'_>, bytes: &mut Vec<u8>) -> Result<()> {
    if let Err(error) = input.take(MAX_BYTES + 1 - bytes.len() as u64).read_to_end(bytes) {
        let cause = format!("the input is damaged or cut short: {error}");
        return Err(ReadError::new(ReadErrorKind::Io(error.kind()), cause).at(line_after(bytes)));
    }
    check_size(bytes.len() as u64)
}

pub(crate) fn check_size(bytes: u64) -> Result<()> {
    if bytes > MAX_BYTES {
        return Err(crate::Error::TooLarge { what: "bytes", found: bytes, limit: MAX_BYTES }.into());
    }
    Ok(())
}

fn line_after(bytes: &[u8]) -> usize {
    1 + bytes.iter().filter(|&&byte| byte == b'\n').count()
}

fn not_text(line: usize) -> ReadError {
    ReadError::malformed(line, "found a NUL character, so this is not plain text")
}

/// Text whose lines end in `\n`, and what is in doubt about it.
pub(crate) struct Decoded {
    pub(crate) text: String,
    pub(crate) doubt: Option<Doubt>,
}

/// The first line that is not UTF-8, in a file that names no encoding.
#[derive(Clone, Copy)]
pub(crate) struct Doubt {
    line: usize,
    /// Whether the text is read as Windows-1252. If not, U+FFFD stands for the unknown bytes.
    is_guessed: bool,
}

impl Decoded {
    pub(crate) fn new(bytes: Vec<u8>, encoding: Option<&str>) -> Result<Self> {
        if let Some((_, what)) = BINARY.iter().find(|(magic, _)| bytes.starts_with(magic)) {
            return Err(ReadError::unsupported(format!("the file is {what}")));
        }
        let (text, doubt) = match marked_encoding(&bytes).or(encoding) {
            Some(name) => (decode_as(&bytes, name)?, None),
            None => match String::from_utf8(bytes) {
                Ok(text) => (text, None),
                Err(error) => decode_unmarked(error.as_bytes(), error.utf8_error().valid_up_to())?,
            },
        };
        let text = tidy(text);
        match text.find('\0') {
            Some(offset) => Err(not_text(line_after(&text.as_bytes()[..offset]))),
            None => Ok(Self { text, doubt }),
        }
    }

    /// Empties the first `count` lines, so that the others keep their numbers.
    pub(crate) fn blank_lines(&mut self, count: usize) {
        let lines = self.text.split_inclusive('\n').take(count);
        let (found, length) = lines.fold((0, 0), |(found, length), line| (found + 1, length + line.len()));
        self.text.replace_range(..length, &"\n".repeat(found));
    }

    /// Blames the encoding for an error about text that could not be decoded.
    pub(crate) fn explain(&self, error: ReadError) -> ReadError {
        match self.doubt {
            Some(doubt) if !doubt.is_guessed && error.message().contains('\u{fffd}') => doubt.error(),
            _ => error,
        }
    }
}

impl Doubt {
    /// The note or error that `label` calls for. Odd bytes in comments call for neither.
    pub(crate) fn judge(self, label: &str) -> Result<Option<Note>> {
        if !self.is_guessed && label.contains('\u{fffd}') {
            return Err(self.error());
        }
        let message =
            || format!("line {} is not UTF-8, so the encoding is taken to be windows-1252", self.line);
        let note = || Note::new(message()).offer(ReadOption::Encoding, "NAME", "picks another").clone();
        Ok((self.is_guessed && !label.is_ascii()).then(note))
    }

    fn error(self) -> ReadError {
        let message = "the text is not UTF-8, and the file does not name its code page";
        ReadError::ambiguous(self.line, message, ReadOption::Encoding)
    }
}

/// UTF-16, as a byte-order mark or the zero halves of two ASCII characters show it.
fn marked_encoding(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xff, 0xfe, ..] | [1..=127, 0, 1..=127, 0, ..] => Some("utf-16le"),
        [0xfe, 0xff, ..] | [0, 1..=127, 0, 1..=127, ..] => Some("utf-16be"),
        _ => None,
    }
}

fn decode_unmarked(bytes: &[u8], valid: usize) -> Result<(String, Option<Doubt>)> {
    if let Some(name) = declared_encoding(bytes).filter(|name| !name.to_lowercase().starts_with("utf")) {
        return Ok((decode_as(bytes, name)?, None));
    }
    let is_guessed = cfg!(feature = "encodings") && looks_western(bytes);
    let text =
        if is_guessed { decode_as(bytes, "windows-1252")? } else { String::from_utf8_lossy(bytes).into() };
    Ok((text, Some(Doubt { line: line_after(&bytes[..valid]), is_guessed })))
}

/// The encoding that an XML declaration names.
fn declared_encoding(bytes: &[u8]) -> Option<&str> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}

/// Western text has its accented letters alone or in pairs among ASCII ones. Other scripts come in
/// runs, and a damaged UTF-8 file still holds valid sequences.
fn looks_western(bytes: &[u8]) -> bool {
    let is_usual = |byte: &u8| *byte >= 0xa0 || b"\x80\x8a\x8e\x92\x96\x9a\x9c\x9e".contains(byte);
    bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii())
        && bytes.split(u8::is_ascii).all(|run| run.len() <= 2 && run.iter().all(is_usual))
        && bytes
            .split(|byte| b" \t\r\n,;\"".contains(byte))
            .all(|word| word.len() < 2 || word.iter().any(u8::is_ascii))
}

#[cfg(feature = "encodings")]
fn decode_as(bytes: &[u8], name: &str) -> Result<String> {
    let label = match name.to_lowercase().as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" => "latin1",
        _ => name,
    };
    let encoding = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        ReadError::unsupported(format!("unknown encoding {}", crate::io::diagnostic::quote(name)))
            .settled_by(ReadOption::Encoding)
    })?;
    match encoding.decode(bytes) {
        (text, _, false) => Ok(text.into_owned()),
        (text, used, true) => {
            let line = line_after(text.split('\u{fffd}').next().unwrap_or_default().as_bytes());
            let error = ReadError::malformed(line, format!("the text is not valid {}", used.name()));
            Err(error.settled_by(ReadOption::Encoding))
        }
    }
}

#[cfg(not(feature = "encodings"))]
fn decode_as(_bytes: &[u8], name: &str) -> Result<String> {
    Err(ReadError::needs_feature(&format!("the encoding {name}"), "encodings"))
}

/// Removes what editors, systems and copying add to a file. Every line keeps its number.
fn tidy(mut text: String) -> String {
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if !text.is_ascii() {
        text = text.replace(['\u{feff}', '\u{200b}'], "").replace(['\u{a0}', '\u{202f}'], " ");
    }
    text.truncate(text.trim_end_matches('\x1a').len());
    if text.starts_with("```") {
        let body = &text[text.find('\n').unwrap_or(text.len())..];
        text = body.trim_ascii_end().trim_end_matches('`').into();
    }
    text
}
