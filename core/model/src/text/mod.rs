//! Text files as people save them. Every reader gets its lines here, so encodings, byte-order
//! marks and line ends are handled once.

mod digits;
mod encoding;
mod lines;

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use encoding_rs::Encoding;
use tempfile::{NamedTempFile, TempPath};

pub use digits::BriefDecimal;
pub use lines::{LONGEST_LINE, Line, Lines, Mark};

use crate::{Finding, codes};

/// A text that can be read many times, from any thread, without being held in memory.
#[derive(Clone, Debug)]
pub struct Document {
    name: String,
    path: Option<PathBuf>,
    content: Arc<Content>,
}

#[derive(Debug)]
struct Content {
    store: Store,
    size: u64,
    /// The length of the byte-order mark.
    start: u64,
    /// Guessed at the first line that is not UTF-8.
    code_page: OnceLock<&'static Encoding>,
}

#[derive(Debug)]
enum Store {
    Memory(Arc<[u8]>),
    File(PathBuf),
    /// A copy of a pipe, or the UTF-8 form of a UTF-16 file.
    Spool(TempPath),
}

trait Bytes: Read + Seek + Send {}
impl<T: Read + Seek + Send> Bytes for T {}

impl Store {
    fn open(&self) -> io::Result<Box<dyn Bytes>> {
        Ok(match self {
            Self::Memory(bytes) => Box::new(Cursor::new(Arc::clone(bytes))),
            Self::File(path) => Box::new(File::open(path)?),
            Self::Spool(path) => Box::new(File::open(path)?),
        })
    }

    fn spool(fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<Self> {
        let mut file = NamedTempFile::new()?;
        fill(file.as_file_mut())?;
        Ok(Self::Spool(file.into_temp_path()))
    }
}

impl Document {
    /// Opens a file. A pipe is copied first, because it can be read only once.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Finding> {
        let path = path.as_ref();
        let name = path.display().to_string();
        let metadata = path.metadata().map_err(|error| unreadable(&name, &error))?;
        if metadata.is_dir() {
            return Err(Finding::new(codes::UNREADABLE, "this is a folder, not a file")
                .remedy("name a file in it")
                .in_file(&name));
        }
        if !metadata.is_file() {
            let pipe = File::open(path).map_err(|error| unreadable(&name, &error))?;
            return Self::from_reader(name, pipe);
        }
        let document = Self::new(name, Store::File(path.to_owned()))?;
        Ok(Self { path: Some(path.to_owned()), ..document })
    }

    /// Copies a stream, such as standard input, to a temporary file.
    pub fn from_reader(name: impl Into<String>, mut reader: impl Read) -> Result<Self, Finding> {
        let name = name.into();
        let head = read_head(&mut reader).map_err(|error| unreadable(&name, &error))?;
        // Before the copy, which for a device of endless noise would never end.
        encoding::sniff(&head).map_err(|finding| finding.in_file(&name))?;
        let store = Store::spool(|file| io::copy(&mut head.chain(reader), file).map(drop))
            .map_err(|error| unreadable(&name, &error))?;
        Self::new(name, store)
    }

    /// Takes bytes that are in memory already.
    pub fn from_bytes(name: impl Into<String>, bytes: impl AsRef<[u8]>) -> Result<Self, Finding> {
        Self::new(name.into(), Store::Memory(bytes.as_ref().into()))
    }

    /// Takes over a temporary file, which is removed with the last clone.
    pub fn from_temporary(name: impl Into<String>, path: TempPath) -> Result<Self, Finding> {
        Self::new(name.into(), Store::Spool(path))
    }

    fn new(name: String, mut store: Store) -> Result<Self, Finding> {
        let failed = |error: io::Error| unreadable(&name, &error);
        let mut bytes = store.open().map_err(failed)?;
        let head = read_head(&mut bytes).map_err(failed)?;
        let (wide, mut start) = encoding::sniff(&head).map_err(|finding| finding.in_file(&name))?;
        if let Some(wide) = wide {
            let whole = head[start..].chain(bytes);
            store = Store::spool(|file| encoding::transcode(wide, whole, file)).map_err(failed)?;
            (bytes, start) = (store.open().map_err(failed)?, 0);
        }
        let size = bytes.seek(io::SeekFrom::End(0)).map_err(failed)?;
        let content = Content { store, size, start: start as u64, code_page: OnceLock::new() };
        Ok(Self { name, path: None, content: Arc::new(content) })
    }

    /// The same text under another name in messages.
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// The name that messages give it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where it is on disk, if it was opened from there.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Its length in bytes, which [`Mark::offset`] counts toward.
    pub fn size(&self) -> u64 {
        self.content.size
    }

    /// Starts reading at the first line.
    pub fn lines(&self) -> Result<Lines, Finding> {
        Lines::new(self.clone())
    }

    /// The whole text, with line feeds for line ends. For small files.
    pub fn to_text(&self) -> Result<String, Finding> {
        let mut lines = self.lines()?;
        let mut text = String::new();
        while let Some(line) = lines.next_line()? {
            text.push_str(&line.text());
            text.push('\n');
        }
        Ok(text)
    }

    /// Copies its bytes as they are stored.
    pub fn copy_to(&self, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        io::copy(&mut BufReader::with_capacity(1 << 16, self.content.store.open()?), out).map(drop)
    }

    /// The number of its lines.
    pub fn count_lines(&self) -> Result<u64, Finding> {
        self.lines()?.count()
    }

    /// About how many lines it has, judged by the first few hundred.
    pub fn estimate_lines(&self) -> u64 {
        let Ok(mut lines) = self.lines() else { return 0 };
        while lines.next_line().is_ok_and(|line| line.is_some_and(|line| line.number < 500)) {}
        self.size() * u64::from(lines.mark().line()) / lines.mark().offset().max(1)
    }

    fn code_page(&self) -> &'static Encoding {
        self.content.code_page.get_or_init(|| encoding::guess(self.content.store.open()))
    }
}

fn read_head(reader: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::with_capacity(encoding::HEAD);
    reader.take(encoding::HEAD as u64).read_to_end(&mut head)?;
    Ok(head)
}

fn unreadable(name: &str, error: &io::Error) -> Finding {
    Finding::new(codes::UNREADABLE, format!("cannot read the file: {error}"))
        .remedy("check its name and your permission to read it")
        .in_file(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(bytes: &[u8]) -> Result<String, Finding> {
        Document::from_bytes("sample", bytes)?.to_text()
    }

    #[test]
    fn line_ends_and_marks_make_no_difference() {
        let forms: [&[u8]; 6] = [
            b"A\n\nB\n",
            b"A\r\n\r\nB",
            b"A\r\rB\r",
            b"A\r\r\n\r\r\nB\r\r\n",
            b"\xEF\xBB\xBFA\n\nB",
            b"A\n\nB\n\x1A",
        ];
        for form in forms {
            assert_eq!(text(form).unwrap(), "A\n\nB\n", "{form:?}");
        }
    }

    #[test]
    fn utf16_is_read_with_or_without_its_mark() {
        for source in ["\u{feff}G0 X1 (Fräser)\r\n", "G0 X1 (Fräser)\r\n"] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = source.encode_utf16().flat_map(order).collect();
                assert_eq!(text(&bytes).unwrap(), "G0 X1 (Fräser)\n");
            }
        }
    }

    #[test]
    fn legacy_code_pages_are_recognised() {
        let cases = [
            (encoding_rs::WINDOWS_1252, "$$ Opération de fraisage, pièce n°2\n"),
            (encoding_rs::SHIFT_JIS, "(荒加工のプログラムです)\n"),
            (encoding_rs::GBK, "(粗加工程序，刀具直径十毫米)\n"),
        ];
        for (encoding, source) in cases {
            assert_eq!(text(&encoding.encode(source).0).unwrap(), source);
        }
    }

    #[test]
    fn binary_and_endless_input_is_refused() {
        assert_eq!(text(b"\x7FELF\x02\x01\x01\0\0\0\0\0\x03\0").unwrap_err().code, codes::NOT_TEXT);
        assert_eq!(text(&[0; 9000]).unwrap_err().code, codes::NOT_TEXT);
        assert_eq!(text(&vec![b'X'; 1 << 20]).unwrap_err().code, codes::ENDLESS_LINE);
    }

    #[test]
    fn reading_resumes_at_a_mark() {
        let source: String = (1..=100_000).map(|number| format!("N{number}\r\n")).collect();
        let mut lines = Document::from_bytes("sample", source).unwrap().lines().unwrap();
        lines.next_line().unwrap();
        let second = lines.mark();
        while let Some(line) = lines.next_line().unwrap() {
            assert_eq!(line.text(), format!("N{}", line.number));
        }
        lines.resume(second).unwrap();
        let line = lines.next_line().unwrap().unwrap();
        assert_eq!((line.number, line.bytes), (2, &b"N2"[..]));
    }
}
