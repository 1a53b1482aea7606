//! Costs against a parameter, on logarithmic axes. Each unit has a panel of its own, and curves
//! differ in more than their colour.

mod pgf;
mod svg;

use std::ops::Range;

use crate::run::Figure;

/// A curve.
pub(crate) struct Series {
    pub(crate) label: &'static str,
    /// What its figures count.
    pub(crate) unit: &'static str,
    pub(crate) points: Vec<(u64, Figure)>,
}

pub(crate) struct Plot {
    pub(crate) title: String,
    pub(crate) parameter: String,
    pub(crate) series: Vec<Series>,
    /// Whether the parameter's axis is linear, which shows an exponential as a straight line.
    pub(crate) linear: bool,
    /// Whether points are missing because their runs did not finish.
    pub(crate) is_partial: bool,
    /// A remark under the plot.
    pub(crate) note: Option<String>,
}

/// A range, and the labelled places in it. On a logarithmic axis they are all exponents of ten.
struct Axis {
    range: Range<f64>,
    ticks: Vec<u64>,
}

impl Axis {
    /// An axis that holds `values`, with from two ticks to about `most`.
    fn around(values: impl Iterator<Item = f64> + Clone, most: f64) -> Axis {
        let mut low = values.clone().reduce(f64::min).unwrap_or(0.0);
        let mut high = values.reduce(f64::max).unwrap_or(0.0);
        if high.floor() - low.ceil() < 1.0 {
            (low, high) = (low.floor(), high.ceil().max(low.floor() + 1.0));
        }
        let mut strides = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u64.pow(power)));
        let stride =
            strides.find(|&stride| (high - low) / stride as f64 <= most).unwrap_or(u64::MAX);
        let margin = (high - low) * 0.05;
        let range = low - margin..high + margin;
        let places =
            (low as u64 / stride..=high as u64 / stride + 1).map(|i| i.saturating_mul(stride));
        Axis { ticks: places.filter(|&at| range.contains(&(at as f64))).collect(), range }
    }
}

/// The curves of one unit.
struct Panel<'a> {
    unit: &'static str,
    /// The vertical axis.
    up: Axis,
    /// Each label with its points, but for those with a 0 on a logarithmic axis.
    curves: Vec<(&'static str, Vec<&'a (u64, Figure)>)>,
}

impl Plot {
    /// The place of the parameter `n` on its axis.
    fn across(&self, n: u64) -> f64 {
        if self.linear { n as f64 } else { (n as f64).log10() }
    }

    /// The parameter's axis, and the panels.
    fn panels(&self) -> (Axis, Vec<Panel<'_>>) {
        let mut panels = Vec::<Panel>::new();
        for series in &self.series {
            if panels.iter().any(|panel| panel.unit == series.unit) {
                continue;
            }
            let has_place =
                |(n, figure): &&(u64, Figure)| (self.across(*n) + figure.log10()).is_finite();
            let alike = self.series.iter().filter(|it| it.unit == series.unit);
            let curves = Vec::from_iter(
                alike.map(|it| (it.label, Vec::from_iter(it.points.iter().filter(has_place)))),
            );
            let figures = curves.iter().flat_map(|curve| &curve.1).map(|point| point.1.log10());
            panels.push(Panel { unit: series.unit, up: Axis::around(figures, 6.5), curves });
        }
        // The most curves come first, in the tallest panel.
        panels.sort_by_key(|panel| std::cmp::Reverse(panel.curves.len()));
        let points = panels.iter().flat_map(|panel| &panel.curves).flat_map(|curve| &curve.1);
        (Axis::around(points.map(|point| self.across(point.0)), 6.0), panels)
    }
}

/// A curve of so many points has a mark at every `n`th point. This is that `n`.
fn mark_spacing(points: usize) -> usize {
    points.div_ceil(14).max(1)
}
