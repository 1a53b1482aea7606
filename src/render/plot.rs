//! Costs against a parameter, as an SVG plot with logarithmic axes.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::number::{grouped, superscript};

/// A curve. Each point is a parameter and the decimal logarithm of its figure.
pub(crate) struct Series {
    pub(crate) label: String,
    pub(crate) points: Vec<(u64, f64)>,
}

pub(crate) struct Plot {
    pub(crate) title: String,
    pub(crate) parameter: String,
    /// What the figures count.
    pub(crate) unit: String,
    pub(crate) series: Vec<Series>,
    /// Whether the parameter's axis is linear, which shows an exponential as a straight line.
    pub(crate) linear: bool,
    /// A remark under the plot.
    pub(crate) note: Option<String>,
}

const SIZE: (u32, u32) = (760, 460);
const FONT: &str = "sans-serif";
/// Okabe and Ito's colours, which most colour-blind readers can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(40, 40, 40),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];
const INK: RGBColor = RGBColor(60, 60, 60);
const GRID: RGBColor = RGBColor(228, 228, 228);
/// The height of a curve's label, in pixels.
const LINE: i32 = 16;

/// A range, and the labelled places in it.
struct Axis {
    range: std::ops::Range<f64>,
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// An axis around `values`, which are logarithms unless `linear`.
    fn around(values: impl Iterator<Item = f64> + Clone, linear: bool) -> Axis {
        let low = values.clone().reduce(f64::min).unwrap_or(0.0);
        let high = values.reduce(f64::max).unwrap_or(0.0).max(low + if linear { 1.0 } else { 0.4 });
        let ticks: Vec<(f64, String)> = if !linear && high - low < 2.5 {
            let decades = (low as u64..=high as u64 + 1)
                .flat_map(|power| [1u64, 2, 5].map(|digit| (digit, power)));
            decades
                .map(|(digit, power)| ((digit as f64).log10() + power as f64, decade(digit, power)))
                .collect()
        } else {
            let mut strides =
                (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u64.pow(power)));
            let stride =
                strides.find(|&stride| (high - low) / stride as f64 <= 9.0).unwrap_or(u64::MAX);
            let places =
                (low as u64 / stride..=high as u64 / stride + 1).map(|i| i.saturating_mul(stride));
            places.map(|at| (at as f64, if linear { grouped(at) } else { decade(1, at) })).collect()
        };
        let margin = (high - low) * 0.04;
        let range = low - margin..high + margin;
        Axis { ticks: ticks.into_iter().filter(|(at, _)| range.contains(at)).collect(), range }
    }
}

/// `digit · 10^power`
fn decade(digit: u64, power: u64) -> String {
    match (digit, power) {
        (_, ..=3) => grouped(digit * 10u64.pow(power as u32)),
        (1, _) => format!("10{}", superscript(power)),
        _ => format!("{digit}×10{}", superscript(power)),
    }
}

impl Plot {
    pub(crate) fn svg(&self) -> String {
        let mut svg = String::new();
        self.draw(&mut svg).expect("drawing into a string cannot fail");
        svg
    }

    /// Where a series goes. A logarithmic axis has no place for 0.
    fn places(&self, series: &Series) -> Vec<(f64, f64)> {
        let across = |n: u64| if self.linear { n as f64 } else { (n as f64).log10() };
        let places = series.points.iter().map(|&(n, figure)| (across(n), figure));
        places.filter(|(x, y)| x.is_finite() && y.is_finite()).collect()
    }

    fn draw(&self, svg: &mut String) -> Result<(), DrawingAreaErrorKind<std::io::Error>> {
        let curves: Vec<_> = self.series.iter().map(|series| self.places(series)).collect();
        let across = Axis::around(curves.iter().flatten().map(|place| place.0), self.linear);
        let up = Axis::around(curves.iter().flatten().map(|place| place.1), false);
        let page = SVGBackend::with_string(svg, SIZE).into_drawing_area();
        page.fill(&WHITE)?;
        let chart = ChartBuilder::on(&page)
            .margin_top(48)
            .margin_bottom(72)
            .margin_left(96)
            .margin_right(130)
            .build_cartesian_2d(across.range.clone(), up.range.clone())?;
        let pixel = |x, y| chart.backend_coord(&(x, y));
        let ((left, bottom), (right, top)) =
            (pixel(across.range.start, up.range.start), pixel(across.range.end, up.range.end));
        let style = |size, colour: RGBColor, anchor| {
            (FONT, size).into_font().color(&colour).pos(Pos::new(anchor, VPos::Center))
        };
        // XML forbids control characters even when they are escaped.
        let text = |text: &str, at, style: TextStyle<'_>| {
            page.draw_text(
                &text.replace(|c: char| c.is_control() || c > '\u{fffd}' && c <= '\u{ffff}', " "),
                &style,
                at,
            )
        };
        for (x, label) in &across.ticks {
            let (x, _) = pixel(*x, up.range.start);
            page.draw(&PathElement::new([(x, top), (x, bottom)], GRID))?;
            text(label, (x, bottom + 14), style(16, INK, HPos::Center))?;
        }
        for (y, label) in &up.ticks {
            let (_, y) = pixel(across.range.start, *y);
            page.draw(&PathElement::new([(left, y), (right, y)], GRID))?;
            text(label, (left - 8, y), style(16, INK, HPos::Right))?;
        }
        page.draw(&PathElement::new([(left, top), (left, bottom), (right, bottom)], INK))?;
        let middle = (left + right) / 2;
        text(&super::clip(&self.title, 70, false), (middle, 22), style(20, BLACK, HPos::Center))?;
        let scale = if self.linear { "" } else { " (log scale)" };
        let parameter = format!("{}{scale}", super::clip(&self.parameter, 40, false));
        text(&parameter, (middle, bottom + 36), style(17, INK, HPos::Center))?;
        let upright = style(17, INK, HPos::Center).transform(FontTransform::Rotate270);
        text(&format!("{} (log scale)", self.unit), (18, (top + bottom) / 2), upright)?;
        if let Some(note) = &self.note {
            text(note, (middle, bottom + 58), style(15, INK, HPos::Center))?;
        }
        // Each curve is named at its end, so that no reader depends on its colour.
        let mut labels = Vec::new();
        for ((series, curve), &colour) in
            self.series.iter().zip(&curves).zip(COLOURS.iter().cycle())
        {
            let mut pixels: Vec<_> = curve.iter().map(|&(x, y)| pixel(x, y)).collect();
            pixels.dedup();
            if pixels.len() <= 64 {
                pixels
                    .iter()
                    .try_for_each(|&at| page.draw(&Circle::new(at, 3, colour.filled())))?;
            }
            labels.extend(pixels.last().map(|&end| (end, colour, &series.label)));
            page.draw(&PathElement::new(pixels, colour.stroke_width(2)))?;
        }
        labels.sort_by_key(|&((_, y), ..)| y);
        let mut free = top;
        for (rank, &(end, colour, label)) in labels.iter().enumerate() {
            let y = end.1.max(free).min(bottom - LINE * (labels.len() - 1 - rank) as i32);
            page.draw(&PathElement::new([end, (right + 10, y)], colour.mix(0.4)))?;
            text(label, (right + 14, y), style(16, colour, HPos::Left))?;
            free = y + LINE;
        }
        page.present()
    }
}
