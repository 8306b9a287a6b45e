//! The options that several commands share, with one meaning wherever they apply.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::builder::{OsStringValueParser, RangedU64ValueParser, TypedValueParser};
use clap::{Args, ValueEnum, ValueHint};
use galois_words::Order;
use galois_words::bwt::Form;
use galois_words::index::RecordKind;
use serde::Serialize;

use crate::terminal::letters::Letters;
use crate::terminal::units::parse_size;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Kind {
    /// The alternating order: every second position compares in reverse
    #[default]
    Galois,
    /// The lexicographic order
    Lyndon,
}

impl Kind {
    pub const BOTH: [Kind; 2] = [Kind::Galois, Kind::Lyndon];

    pub fn order(self) -> Order {
        match self {
            Kind::Galois => Order::Alternating,
            Kind::Lyndon => Order::Lexicographic,
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Kind::Galois => "Galois",
            Kind::Lyndon => "Lyndon",
        }
    }

    /// The name of this kind in the fields of JSON and CSV.
    pub fn field(self) -> String {
        self.title().to_lowercase()
    }
}

/// The form that `--bijective` selects.
pub fn form(is_bijective: bool) -> Form {
    if is_bijective { Form::Bijective } else { Form::Plain }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum SymbolKind {
    /// Bytes from 0 to 255
    Bytes,
    /// Bytes from -128 to 127, as C's char often is
    SignedBytes,
    /// Unicode code points, read as UTF-8
    Chars,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum EngineKind {
    /// The vectorized scanner for bytes
    Fast,
    /// The state machine for Galois words, Duval's algorithm for Lyndon words, and Ellert's for arrays
    Paper,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Table,
    Json,
    Jsonl,
    Csv,
    Markdown,
    Latex,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum ArrayFormat {
    /// A line for each word, with spaces between the numbers
    Text,
    /// A NumPy array of uint32
    Npy,
    /// Bare numbers of 4 bytes, little-endian
    U32,
    /// Bare numbers of 8 bytes, little-endian
    U64,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Input")]
pub struct SourceArgs {
    /// Files, directories or pipes to read; `-`, or no input at all, reads stdin
    #[arg(value_name = "FILE", value_hint = ValueHint::AnyPath, help_heading = None)]
    pub files: Vec<PathBuf>,
    /// Take TEXT itself as an input word; can be repeated
    #[arg(short, long = "word", value_name = "TEXT", allow_hyphen_values = true)]
    pub words: Vec<OsString>,
    /// Take compressed input as it is, and do not compress the output
    #[arg(long)]
    pub no_decompress: bool,
    /// Refuse a pipe or a decompressed input that is larger than SIZE
    #[arg(long, value_name = "SIZE", default_value = "16GiB", value_parser = parse_size)]
    pub max_size: u64,
}

#[derive(Args, Debug, Default, Clone, Copy)]
#[command(next_help_heading = "Input")]
pub struct RecordArgs {
    /// Read each line as a word
    #[arg(long)]
    pub lines: bool,
    /// Read each FASTA or FASTQ record as a word, and compare letters in upper case
    #[arg(long, conflicts_with = "lines")]
    pub fasta: bool,
    /// Read an input as bytes or lines, although it begins like FASTA or FASTQ
    #[arg(long, conflicts_with = "fasta")]
    pub no_fasta: bool,
}

impl RecordArgs {
    pub fn kind(self) -> Option<RecordKind> {
        if self.lines { Some(RecordKind::Lines) } else { self.fasta.then_some(RecordKind::Fasta) }
    }
}

#[derive(Args, Debug, Default)]
#[command(next_help_heading = "Input")]
pub struct OrderArgs {
    /// Treat the letters of TEXT as the smallest, in that order
    ///
    /// TEXT may hold escapes such as \n, \t and \xff. Write \\ for a backslash.
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, value_parser = OsStringValueParser::new().try_map(Letters::parse))]
    pub letter_order: Option<Letters>,
}

impl OrderArgs {
    pub fn letters(&self) -> Letters {
        self.letter_order.clone().unwrap_or_default()
    }
}

#[derive(Args, Debug, Default)]
#[command(next_help_heading = "Input")]
pub struct SymbolArgs {
    /// Read the input as bytes, signed bytes or characters [default: chars for --word and --lines, else bytes]
    #[arg(long, value_name = "SYMBOLS")]
    pub symbols: Option<SymbolKind>,
    /// Use only the first SIZE symbols of each word (4096, 50MB, 1GiB)
    #[arg(long, value_name = "SIZE", value_parser = |size: &str| parse_size(size).map(|size| Prefixes(vec![size])))]
    pub prefix: Option<Prefixes>,
}

/// The lengths that `--prefix` names. Only `measure` takes several, because it gives the flag
/// [`Prefixes::parse`] as its parser.
#[derive(Clone, Debug)]
pub struct Prefixes(pub Vec<u64>);

impl Prefixes {
    /// Parses a list of sizes and ranges. A range such as `1kB..` or `1kB..1MB` doubles from its start to its end.
    pub fn parse(list: &str) -> Result<Self, String> {
        let mut lengths = Vec::new();
        for item in list.split(',').map(str::trim) {
            if !lengths.is_empty() && matches!(item.as_bytes(), [b'0', b'0'..=b'9', ..]) {
                return Err("commas separate the sizes; write 1000000 or 1MB, not 1,000,000".into());
            }
            let (first, last) = item.split_once("..").unwrap_or((item, item));
            let first = parse_size(first)?;
            let last = if last.is_empty() { u64::MAX } else { parse_size(last)? };
            if first > last || first == 0 && last > 0 {
                return Err("a range must start above 0, and must not end before it starts".into());
            }
            let doubled = std::iter::successors(Some(first), |length| length.checked_mul(2));
            lengths.extend(doubled.take_while(|&length| length < last).chain([last]));
        }
        Ok(Self(lengths))
    }
}

impl SymbolArgs {
    pub const ONLY_BYTES: &str =
        "transforms and suffix sorting work on bytes only; leave out --symbols";

    /// The lengths of `--prefix`, or else one length that no word exceeds.
    pub fn prefixes(&self) -> &[u64] {
        self.prefix.as_ref().map_or(&[u64::MAX], |prefixes| &prefixes.0)
    }

    /// The most symbols that are read of each word.
    pub fn longest(&self) -> u64 {
        self.prefixes().iter().copied().fold(0, u64::max)
    }

    pub fn are_bytes(&self) -> bool {
        self.symbols.is_none_or(|kind| kind == SymbolKind::Bytes)
    }
}

#[derive(Args, Debug)]
pub struct InputArgs {
    #[command(flatten)]
    pub sources: SourceArgs,
    #[command(flatten)]
    pub records: RecordArgs,
    #[command(flatten)]
    pub symbols: SymbolArgs,
    #[command(flatten)]
    pub order: OrderArgs,
}

impl InputArgs {
    /// For commands that have no flags about symbols.
    pub fn new(sources: SourceArgs, records: RecordArgs) -> Self {
        Self { sources, records, symbols: SymbolArgs::default(), order: OrderArgs::default() }
    }
}

/// The input of a command that analyses words, and so may read them backwards.
#[derive(Args, Debug)]
pub struct ReversibleArgs {
    #[command(flatten)]
    pub input: InputArgs,
    /// Read each word backwards, after any --prefix
    #[arg(long, help_heading = "Input")]
    pub reverse: bool,
}

#[derive(Args, Debug, Clone, Copy)]
#[command(next_help_heading = "Speed")]
pub struct SpeedArgs {
    /// Time N runs and report the median
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=1_000_000))]
    pub runs: Option<usize>,
    #[command(flatten)]
    pub threads: ThreadArgs,
}

#[derive(Args, Debug, Default, Clone, Copy)]
#[command(next_help_heading = "Speed")]
pub struct ThreadArgs {
    /// Use up to N threads on a large input and to compress gzip [default: all cores]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=1024))]
    threads: Option<usize>,
}

impl ThreadArgs {
    pub const ONE: Self = Self { threads: Some(1) };

    pub fn get(self) -> NonZeroUsize {
        let all_cores = || std::thread::available_parallelism().ok();
        self.threads.map_or_else(all_cores, NonZeroUsize::new).unwrap_or(NonZeroUsize::MIN)
    }
}

#[derive(Args, Debug, Clone, Copy)]
#[command(next_help_heading = "Speed")]
pub struct MemoryArgs {
    /// Allocate at most SIZE, and use temporary files beyond that [default: the free memory]
    ///
    /// An input that does not fit uses external memory: temporary files in TMPDIR. The result is the same, but
    /// takes longer, so pass as much as you can spare. SIZE must be at least 1MiB, and external memory needs at
    /// least 1/32 of the input's size. The program needs up to 32MiB beside SIZE.
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub memory: Option<u64>,
}

#[derive(Args, Debug, Clone, Copy)]
#[command(next_help_heading = "Speed")]
pub struct BudgetArgs {
    #[command(flatten)]
    pub limit: MemoryArgs,
    /// Compute the BWT by sorting, or from the grammar of a repetitive input [default: auto]
    ///
    /// Both methods give the same bytes. The grammar of a repetitive input is many times faster, and needs up to
    /// 32MiB and 100 bytes for each of its rules.
    #[arg(long)]
    pub method: Option<Method>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Method {
    /// Use the grammar if a sample shows that the input is repetitive, and otherwise sort
    #[default]
    Auto,
    /// Sort the rotations
    Sort,
    /// Use the grammar, and fail if it does not fit the memory
    Grammar,
}

impl From<Method> for galois_words::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Auto => Self::Auto,
            Method::Sort => Self::Sort,
            Method::Grammar => Self::Grammar,
        }
    }
}

#[derive(Args, Debug, Clone, Copy)]
#[command(next_help_heading = "Speed")]
pub struct EngineArgs {
    /// Use the vectorized scanner (fast) or the published scalar algorithms (paper)
    ///
    /// Both engines give the same answers.
    #[arg(long, default_value = "fast")]
    pub engine: EngineKind,
    #[command(flatten)]
    pub speed: SpeedArgs,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// Write to FILE in place of stdout
    ///
    /// FILE is replaced only once the result is complete. It is compressed if its name ends in .gz, .bz2, .xz or
    /// .zst. FILE may be an input only for rotate, unbwt, and bwt with its header, and only if the result holds
    /// all of that input.
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
}

impl OutputArgs {
    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref()
    }
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Output")]
pub struct ReportArgs {
    /// Print the result as a table in this format
    ///
    /// If the result is a table anyway, the default is table, unless -o ends in .json, .jsonl, .csv, .md or .tex.
    #[arg(long)]
    format: Option<Format>,
    /// Print JSON, as --format json does
    #[arg(long, conflicts_with = "format")]
    json: bool,
    #[command(flatten)]
    pub target: OutputArgs,
}

impl ReportArgs {
    /// The format, if a flag asks for one.
    pub fn format(&self) -> Option<Format> {
        self.format.or(self.json.then_some(Format::Json))
    }
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Output")]
pub struct ArrayArgs {
    /// Write the numbers in this format [default: npy, u32 or u64 if -o has that extension, else text]
    ///
    /// A binary format holds one array, so only text takes several words.
    #[arg(long = "as", value_name = "FORMAT")]
    pub format: Option<ArrayFormat>,
    #[command(flatten)]
    pub target: OutputArgs,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Corpora")]
pub struct CorpusArgs {
    /// Keep the corpora in DIR/<corpus>/<file> [default: galois in your cache directory]
    #[arg(long, value_name = "DIR", env = "GALOIS_DATA_DIR", hide_env_values = true, global = true, value_hint = ValueHint::DirPath)]
    pub data_dir: Option<OsString>,
    /// Add the corpora and sets of this TOML file
    #[arg(long, value_name = "FILE", global = true, value_hint = ValueHint::FilePath)]
    pub manifest: Option<PathBuf>,
    /// Never download
    #[arg(long, global = true)]
    pub offline: bool,
    /// Download from URL/<corpus>/<upstream file name>
    #[arg(long, value_name = "URL", global = true, value_hint = ValueHint::Url)]
    pub mirror: Option<String>,
    /// Give up on a connection that is silent for SECONDS
    #[arg(long, value_name = "SECONDS", default_value_t = 30, global = true, value_parser = clap::value_parser!(u64).range(1..=86_400))]
    pub timeout: u64,
    /// Refuse a download that decompresses to more than SIZE
    #[arg(long, value_name = "SIZE", default_value = "16GiB", global = true, value_parser = parse_size)]
    pub max_size: u64,
}
