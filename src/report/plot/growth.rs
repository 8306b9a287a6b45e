//! The picture of `measure --plot`: a panel for each measure, which shows it against the length on logarithmic axes.
//!
//! A line needs no colour to be recognized: its marker tells the input, and its dashes tell the order.

use std::f64::consts::TAU;
use std::io::{self, Write};

use anyhow::Result;
use galois_words::{Measure, Order};

use super::{CENTRED, Plot, RIGHT, Svg, color, shortened};
use crate::args::Kind;
use crate::status::Status;

/// The markers of more rows than this would cover each other.
const MOST_ROWS: usize = 2000;

/// The area inside a panel's axes, in pixels.
const WIDTH: usize = 200;
const HEIGHT: usize = 170;
/// The width and the height of a panel with its labels. The legend takes the place of one more panel.
const CELL: [usize; 2] = [WIDTH + 70, HEIGHT + 56];
const CELLS_ACROSS: usize = 3;

/// A marker is a regular polygon: its corners, and the part of a full turn at which the first corner lies.
type Marker = (u8, f64);
const MARKERS: [Marker; 8] =
    [(12, 0.0), (3, 0.0), (4, 0.125), (3, 0.5), (4, 0.0), (3, 0.25), (5, 0.0), (3, 0.75)];

/// A point in pixels.
type Point = (f64, f64);

/// The rows of one input, by ascending length. A row has the value of each measure, and begins with the length.
pub struct Series {
    name: String,
    rows: Vec<Vec<f64>>,
}

impl Plot<Series> {
    /// Adds a `row`. It starts a new series if its `name` differs from the last one. Two records can share a name, so
    /// `is_first` starts a new series too.
    pub fn add(&mut self, name: String, is_first: bool, row: Vec<f64>) {
        let rows = self.inputs.iter().map(|series| series.rows.len());
        // Once the plot is full, its rows are not counted again.
        let is_full = self.omitted > 0 || rows.sum::<usize>() == MOST_ROWS;
        let last = self.inputs.last_mut().filter(|series| series.name == name && !is_first);
        if is_full {
            self.omitted += 1;
        } else if let Some(series) = last {
            series.rows.insert(series.rows.partition_point(|other| other[0] <= row[0]), row);
        } else {
            self.inputs.push(Series { name, rows: vec![row] });
        }
    }

    /// Draws rows of these `measures`. The first two, the length and σ, get no panel.
    pub fn finish(
        self,
        status: Status,
        measures: &[Measure],
        label: fn(Measure) -> &'static str,
    ) -> Result<Status> {
        let columns = Vec::from_iter(measures.iter().copied().enumerate().skip(2));
        let panels = Vec::from_iter(columns.chunk_by(|a, b| a.1.name() == b.1.name()));
        let cells = panels.len() + 1;
        let size = [cells.min(CELLS_ACROSS) * CELL[0], cells.div_ceil(CELLS_ACROSS) * CELL[1]];
        self.write(status, size, |svg, inputs| {
            for cell in 0..cells {
                let x = cell % CELLS_ACROSS * CELL[0] + 54;
                let y = cell / CELLS_ACROSS * CELL[1] + 14;
                writeln!(svg.0, r#"<g transform="translate({x} {y})" font-size="14">"#)?;
                match panels.get(cell) {
                    Some(columns) => draw_panel(svg, inputs, columns, label(columns[0].1))?,
                    None => draw_legend(svg, inputs, measures)?,
                }
                writeln!(svg.0, "</g>")?;
            }
            Ok(())
        })
    }
}

/// A logarithmic axis, by the exponents of the powers of ten at its two ends.
struct Axis(i32, i32);

impl Axis {
    /// The shortest axis that holds all positive `values`.
    fn over(values: impl Iterator<Item = f64> + Clone) -> Self {
        let exponents = values.filter(|&value| value > 0.0).map(f64::log10);
        let first = exponents.clone().map(|exponent| exponent.floor() as i32).min().unwrap_or(0);
        Self(first, exponents.map(|exponent| exponent.ceil() as i32).fold(first + 1, i32::max))
    }

    /// How many pixels `value` lies along an axis of this `size`.
    fn place(&self, value: f64, size: usize) -> f64 {
        (value.log10() - f64::from(self.0)) / f64::from(self.1 - self.0) * size as f64
    }

    /// The multiples of each power of ten up to the end, each with the exponent if it gets a label.
    fn ticks(&self) -> impl Iterator<Item = (f64, Option<i32>)> {
        let spacing = 1 + (self.1 - self.0) / 7;
        let ticks =
            (self.0..self.1).flat_map(|exponent| (1..10).map(move |times| (times, exponent)));
        ticks.chain([(1, self.1)]).map(move |(times, exponent)| {
            let has_label = times == 1 && exponent % spacing == 0;
            (f64::from(times) * 10f64.powi(exponent), has_label.then_some(exponent))
        })
    }
}

/// Draws one measure. It has one of the `columns` of a row for each order.
fn draw_panel(
    svg: &mut Svg,
    inputs: &[Series],
    columns: &[(usize, Measure)],
    label: &str,
) -> io::Result<()> {
    let rows = inputs.iter().flat_map(|series| &series.rows);
    let lengths = Axis::over(rows.clone().map(|row| row[0]));
    let values = Axis::over(rows.flat_map(|row| columns.iter().map(|column| row[column.0])));
    let x = |length| lengths.place(length, WIDTH);
    let y = |value| HEIGHT as f64 - values.place(value, HEIGHT);
    let mut draw_tick = |tick: String, grid: String, exponent, (x, y): Point, anchor| {
        svg.path(tick, r##"stroke="#222""##)?;
        let Some(exponent) = exponent else { return Ok(()) };
        svg.path(grid, r##"stroke="#222" stroke-opacity="0.15""##)?;
        let power = format!(r#"10<tspan dy="-6" font-size="10">{exponent}</tspan>"#);
        writeln!(svg.0, r#"<text x="{x:.1}" y="{y:.1}" {anchor}>{power}</text>"#)
    };
    for (length, exponent) in lengths.ticks() {
        let [tick, grid] = [3, HEIGHT].map(|up| format!("M{:.1} {HEIGHT}v-{up}", x(length)));
        draw_tick(tick, grid, exponent, (x(length), HEIGHT as f64 + 19.0), CENTRED)?;
    }
    for (value, exponent) in values.ticks() {
        let [tick, grid] = [3, WIDTH].map(|right| format!("M0 {:.1}h{right}", y(value)));
        draw_tick(tick, grid, exponent, (-6.0, y(value) + 5.0), RIGHT)?;
    }
    svg.path(format!("M0 0h{WIDTH}v{HEIGHT}H0z"), r##"fill="none" stroke="#222""##)?;
    svg.text(WIDTH / 2, HEIGHT + 36, CENTRED, "length")?;
    let upright = format!(r#"{CENTRED} transform="translate(-39 {}) rotate(-90)""#, HEIGHT / 2);
    svg.text(0, 0, &upright, label)?;

    for (index, series) in inputs.iter().enumerate() {
        let marker = MARKERS[if inputs.len() > MARKERS.len() { 0 } else { index }];
        for &(column, measure) in columns {
            // A logarithmic axis has no place for 0.
            let rows = series.rows.iter().filter(|row| row[0] > 0.0 && row[column] > 0.0);
            let points = Vec::from_iter(rows.map(|row| (x(row[0]), y(row[column]))));
            draw_line(svg, measure.order(), marker, &points)?;
        }
    }
    Ok(())
}

/// Names the orders and the inputs. Inputs that outnumber the markers share one.
fn draw_legend(svg: &mut Svg, inputs: &[Series], measures: &[Measure]) -> io::Result<()> {
    let kinds = Kind::BOTH.map(|kind| (Some(kind.order()), MARKERS[0], kind.title()));
    let mut entries = Vec::from(kinds);
    entries.retain(|entry| measures.iter().any(|measure| measure.order() == entry.0));
    let all = format!("{} inputs", inputs.len());
    if inputs.len() > MARKERS.len() {
        entries.push((None, MARKERS[0], &all));
    } else {
        entries.extend(inputs.iter().zip(MARKERS).map(|(one, marker)| (None, marker, &*one.name)));
    }
    for ((order, marker, name), y) in entries.into_iter().zip((6..).step_by(20)) {
        // An order is known by its line, and an input by its marker alone.
        let ends = [(-10.0, y as f64), (-44.0, y as f64)];
        draw_line(svg, order, marker, if order.is_some() { &ends } else { &ends[..1] })?;
        svg.text(0, y + 4, r#"font-size="13""#, &shortened(name, 24))?;
    }
    Ok(())
}

/// Draws a line with a marker at each of its `points`, in the style of an `order`.
fn draw_line(
    svg: &mut Svg,
    order: Option<Order>,
    (corners, turn): Marker,
    points: &[Point],
) -> io::Result<()> {
    // The two orders often have almost the same value, so the hollow marker is large enough to surround the other.
    let (color, dashes, fill, radius) = match order {
        Some(Order::Lexicographic) => (color(Kind::Lyndon), "5 3", "none", 4.6),
        Some(Order::Alternating) => (color(Kind::Galois), "none", color(Kind::Galois), 2.2),
        None => ("#222", "none", "#222", 2.6),
    };
    let listed = |(x, y): Point| format!("{x:.1},{y:.1} ");
    let line = String::from_iter(points.iter().copied().map(listed));
    writeln!(svg.0, r#"<g stroke="{color}" fill="{fill}" stroke-width="1.1">"#)?;
    writeln!(svg.0, r#"<polyline points="{line}" fill="none" stroke-dasharray="{dashes}"/>"#)?;
    for (x, y) in points {
        let angles = (0..corners).map(|step| (f64::from(step) / f64::from(corners) + turn) * TAU);
        let polygon = angles.map(|angle| (x + radius * angle.sin(), y - radius * angle.cos()));
        writeln!(svg.0, r#"<polygon points="{}"/>"#, String::from_iter(polygon.map(listed)))?;
    }
    writeln!(svg.0, "</g>")
}
