//! The picture of `factor --plot` and `bench --plot`. It shows, for each input, where the *cuts* (the boundaries
//! between factors) fall, and how fast the factorization ran.

use std::io::{self, Write};

use anyhow::Result;
use galois_words::Run;

use super::{CENTRED, Plot, RIGHT, Svg, color, shortened};
use crate::args::Kind;
use crate::input::Origin;
use crate::measurement::Measurement;
use crate::status::Status;
use crate::terminal::units;

/// More inputs than this would make a picture that nobody can read.
const MOST_INPUTS: usize = 200;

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

/// The part of the picture for one input: its name and size, and a band for each factorization.
pub struct Cuts {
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

impl Plot<Cuts> {
    /// Adds an input. A measurement does not keep the cuts, so `factorize` must find them once more.
    pub fn add<R: Iterator<Item = Run>>(
        &mut self,
        origin: &Origin,
        measurement: &Measurement,
        factorize: impl Fn(Kind) -> R,
    ) {
        if self.inputs.len() == MOST_INPUTS {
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
        self.inputs.push(Cuts { name: origin.to_string(), size, bands });
    }

    pub fn finish(self, status: Status) -> Result<Status> {
        let height = TOP + self.inputs.len() * PANEL_HEIGHT;
        self.write(status, [WIDTH, height], draw)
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

fn rectangle(svg: &mut Svg, x: usize, y: usize, width: usize, fill: &str) -> io::Result<()> {
    let height = BAND_HEIGHT - 1;
    writeln!(svg.0, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{fill}"/>"#)
}

const GREY: &str = r##"fill="#666""##;

fn draw(svg: &mut Svg, panels: &[Cuts]) -> io::Result<()> {
    draw_headings(svg)?;

    let bands = || panels.iter().flat_map(|panel| &panel.bands);
    let top_speed = bands().filter_map(|band| band.speed).fold(0.0, f64::max);
    for (index, panel) in panels.iter().enumerate() {
        let top = TOP + index * PANEL_HEIGHT;
        svg.text(STRIP_LEFT - 12, top + 11, RIGHT, &shortened(&panel.name, 32))?;
        svg.text(STRIP_LEFT - 12, top + 24, &format!("{RIGHT} {GREY}"), &units::size(panel.size))?;
        for (index, band) in panel.bands.iter().enumerate() {
            draw_band(svg, band, top + index * BAND_HEIGHT, top_speed)?;
        }
    }
    Ok(())
}

fn draw_headings(svg: &mut Svg) -> io::Result<()> {
    const BOLD: &str = r#"font-weight="bold" font-size="12""#;
    for (kind, x) in Kind::BOTH.into_iter().zip([90, 170]) {
        rectangle(svg, x, 14, BAND_HEIGHT - 1, color(kind))?;
        svg.text(x + 17, 24, "", kind.title())?;
    }
    svg.text(STRIP_LEFT, 24, BOLD, "cuts between factors, by position in the input")?;
    svg.text(COUNT_RIGHT, 24, &format!("{BOLD} {RIGHT}"), "factors")?;
    svg.text(BAR_LEFT, 24, BOLD, "throughput")?;
    for quarter in 0..=4 {
        let x = STRIP_LEFT + quarter * STRIP_WIDTH / 4;
        svg.text(x, TOP - 12, &format!("{CENTRED} {GREY}"), &format!("{}%", 25 * quarter))?;
        svg.path(format!("M{x} {}v5", TOP - 8), r##"stroke="#666""##)?;
    }
    Ok(())
}

fn draw_band(svg: &mut Svg, band: &Band, top: usize, top_speed: f64) -> io::Result<()> {
    rectangle(svg, STRIP_LEFT, top, STRIP_WIDTH, "#eee")?;
    let mut x = STRIP_LEFT;
    for pixels in band.has_cut.chunk_by(PartialEq::eq) {
        if pixels[0] {
            rectangle(svg, x, top, pixels.len(), color(band.kind))?;
        }
        x += pixels.len();
    }
    svg.text(COUNT_RIGHT, top + 10, RIGHT, &band.factors.to_string())?;
    if let Some(speed) = band.speed {
        let width = (speed / top_speed * BAR_WIDTH).ceil() as usize;
        rectangle(svg, BAR_LEFT, top, width, color(band.kind))?;
        svg.text(BAR_LEFT + width + 5, top + 10, "", &units::speed(speed))?;
    }
    Ok(())
}
