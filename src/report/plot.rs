//! The SVG picture of `--plot`. It shows, for each input, where the *cuts* (the boundaries between
//! factors) fall, and how fast the factorization ran.

use std::io::{self, Write};
use std::path::{Path, absolute};

use anyhow::{Result, ensure};
use galois_words::Run;

use crate::args::{Kind, OutputArgs, ThreadArgs};
use crate::input::{Origin, Source};
use crate::measurement::Measurement;
use crate::output::{Output, naming, reader_of};
use crate::terminal::{escape, message, units};

/// More inputs than this would make a picture that nobody can read.
const MOST_INPUTS: usize = 200;
const LONGEST_NAME: usize = 32;

const WIDTH: usize = 960;
const TOP: usize = 58;
const BAND_HEIGHT: usize = 13;
const PANEL_HEIGHT: usize = 2 * BAND_HEIGHT + 10;
const STRIP_LEFT: usize = 250;
/// The width in pixels of the strip that shows the cuts. Cuts in the same pixel are drawn once, so a
/// million factors make the file no larger than 400 do.
const STRIP_WIDTH: usize = 400;
const COUNT_RIGHT: usize = 724;
const BAR_LEFT: usize = 742;
const BAR_WIDTH: f64 = 146.0;

pub struct Plot {
    output: Output,
    panels: Vec<Panel>,
    omitted: usize,
}

/// The part of the picture for one input: its name and size, and a band for each factorization.
struct Panel {
    name: String,
    size: u64,
    bands: Vec<Band>,
}

/// One line of a panel: a strip with the cuts, the number of factors, and a bar for the speed.
struct Band {
    kind: Kind,
    has_cut: [bool; STRIP_WIDTH],
    factors: usize,
    speed: Option<f64>,
}

impl Plot {
    /// Opens the file at once, so that a bad path fails before the work and not after it.
    pub fn create<'a>(
        path: Option<&Path>,
        table: &OutputArgs,
        inputs: impl IntoIterator<Item = &'a Source>,
    ) -> Result<Option<Self>> {
        let Some(path) = path else { return Ok(None) };
        let is_same_path = table.path().is_some_and(|table| {
            absolute(table).ok() == absolute(path).ok()
                || reader_of(path, [&Source::File(table.into())]).is_some()
        });
        let output = Output::create(path, inputs, ThreadArgs::ONE)?;
        ensure!(!(is_same_path && output.is_file()), "--plot and -o both name {}", path.display());
        naming::check_plot(path)?;
        Ok(Some(Self { output, panels: Vec::new(), omitted: 0 }))
    }

    /// Adds an input. A measurement does not keep the cuts, so `factorize` must find them once more.
    pub fn add<R: Iterator<Item = Run>>(
        &mut self,
        origin: &Origin,
        measurement: &Measurement,
        factorize: impl Fn(Kind) -> R,
    ) {
        if self.panels.len() == MOST_INPUTS {
            self.omitted += 1;
            return;
        }
        let band = |kind| {
            let factors = measurement.factorizations.get(kind)?.counts.factors;
            let speed = measurement.speed(kind);
            let mut band = Band { kind, has_cut: [false; STRIP_WIDTH], factors, speed };
            factorize(kind).for_each(|run| band.add(run, measurement.length));
            Some(band)
        };
        let bands = Kind::BOTH.into_iter().filter_map(band).collect();
        let size = measurement.byte_length as u64;
        self.panels.push(Panel { name: origin.to_string(), size, bands });
    }

    pub fn finish(mut self) -> Result<()> {
        if self.omitted > 0 {
            message::note(format_args!(
                "the plot shows the first {MOST_INPUTS} inputs and leaves out {}",
                self.omitted
            ));
        }
        draw(&mut self.output, &self.panels, self.omitted)?;
        self.output.finish()
    }
}

impl Band {
    /// Marks the cut after each factor of a `run` of equal factors, skipping to the next pixel each
    /// time.
    fn add(&mut self, run: Run, word_length: usize) {
        let mut cut = run.offset + run.length;
        while cut <= run.end() && cut < word_length {
            let pixel = cut * STRIP_WIDTH / word_length;
            self.has_cut[pixel] = true;
            let next_pixel_starts = ((pixel + 1) * word_length).div_ceil(STRIP_WIDTH);
            cut += (next_pixel_starts - cut).next_multiple_of(run.length);
        }
    }
}

/// The colour of a factorization. The two stay distinct for colour-blind readers and in greyscale.
fn color(kind: Kind) -> &'static str {
    match kind {
        Kind::Galois => "#005a9c",
        Kind::Lyndon => "#e07b00",
    }
}

/// Drops the start of a long name, because the end tells files apart better.
fn shortened(name: &str) -> String {
    match name.chars().count().checked_sub(LONGEST_NAME) {
        Some(excess @ 1..) => "…".chars().chain(name.chars().skip(excess + 1)).collect(),
        _ => name.to_owned(),
    }
}

fn text(svg: &mut Output, x: usize, y: usize, attributes: &str, content: &str) -> io::Result<()> {
    writeln!(svg, r#"<text x="{x}" y="{y}" {attributes}>{}</text>"#, escape::xml(content))
}

fn rectangle(svg: &mut Output, x: usize, y: usize, width: usize, fill: &str) -> io::Result<()> {
    writeln!(
        svg,
        r#"<rect x="{x}" y="{y}" width="{width}" height="{}" fill="{fill}"/>"#,
        BAND_HEIGHT - 1
    )
}

const RIGHT: &str = r#"text-anchor="end""#;
const CENTRED: &str = r#"text-anchor="middle""#;
const GREY: &str = r##"fill="#666""##;

fn draw(svg: &mut Output, panels: &[Panel], omitted: usize) -> io::Result<()> {
    let bottom = TOP + panels.len() * PANEL_HEIGHT;
    let height = bottom + if omitted > 0 { 24 } else { 6 };
    writeln!(
        svg,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}""#
    )?;
    writeln!(svg, r##"  font-family="Helvetica, Arial, sans-serif" font-size="11" fill="#222">"##)?;
    writeln!(svg, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    draw_headings(svg)?;

    let bands = || panels.iter().flat_map(|panel| &panel.bands);
    let top_speed = bands().filter_map(|band| band.speed).fold(0.0, f64::max);
    for (index, panel) in panels.iter().enumerate() {
        let top = TOP + index * PANEL_HEIGHT;
        let (name, size) = (escape::terminal(&panel.name), units::size(panel.size));
        text(svg, STRIP_LEFT - 12, top + 11, RIGHT, &shortened(&name))?;
        text(svg, STRIP_LEFT - 12, top + 24, &format!("{RIGHT} {GREY}"), &size)?;
        for (index, band) in panel.bands.iter().enumerate() {
            draw_band(svg, band, top + index * BAND_HEIGHT, top_speed)?;
        }
    }
    if omitted > 0 {
        let note = format!("{} not shown", units::counted(omitted, "more input"));
        text(svg, STRIP_LEFT, bottom + 12, "", &note)?;
    }
    writeln!(svg, "</svg>")
}

fn draw_headings(svg: &mut Output) -> io::Result<()> {
    const BOLD: &str = r#"font-weight="bold" font-size="12""#;
    for (kind, x) in Kind::BOTH.into_iter().zip([90, 170]) {
        rectangle(svg, x, 14, BAND_HEIGHT - 1, color(kind))?;
        text(svg, x + 17, 24, "", kind.title())?;
    }
    text(svg, STRIP_LEFT, 24, BOLD, "cuts between factors, by position in the input")?;
    text(svg, COUNT_RIGHT, 24, &format!("{BOLD} {RIGHT}"), "factors")?;
    text(svg, BAR_LEFT, 24, BOLD, "throughput")?;
    for quarter in 0..=4 {
        let x = STRIP_LEFT + quarter * STRIP_WIDTH / 4;
        text(svg, x, TOP - 12, &format!("{CENTRED} {GREY}"), &format!("{}%", 25 * quarter))?;
        writeln!(svg, r##"<path d="M{x} {}v5" stroke="#666"/>"##, TOP - 8)?;
    }
    Ok(())
}

fn draw_band(svg: &mut Output, band: &Band, top: usize, top_speed: f64) -> io::Result<()> {
    rectangle(svg, STRIP_LEFT, top, STRIP_WIDTH, "#eee")?;
    let mut x = STRIP_LEFT;
    for pixels in band.has_cut.chunk_by(PartialEq::eq) {
        if pixels[0] {
            rectangle(svg, x, top, pixels.len(), color(band.kind))?;
        }
        x += pixels.len();
    }
    text(svg, COUNT_RIGHT, top + 10, RIGHT, &band.factors.to_string())?;
    if let Some(speed) = band.speed {
        let width = (speed / top_speed * BAR_WIDTH).ceil() as usize;
        rectangle(svg, BAR_LEFT, top, width, color(band.kind))?;
        text(svg, BAR_LEFT + width + 5, top + 10, "", &units::speed(speed))?;
    }
    Ok(())
}
