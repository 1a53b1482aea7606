//! Tables for the terminal.

use comfy_table::{CellAlignment, ColumnConstraint, ContentArrangement, Table, presets};

use super::{Style, columns_of};

/// A table with a rule under its header. The columns in `numbers` are aligned to the right.
pub(crate) fn table(
    style: &Style,
    header: &[&str],
    numbers: impl IntoIterator<Item = usize>,
    rows: impl IntoIterator<Item = Vec<String>>,
) -> String {
    let mut table = Table::new();
    table.load_style(presets::NOTHING);
    table.set_header(header.iter().map(|title| style.text(title)));
    for row in rows {
        table.add_row(row.iter().map(|cell| style.text(cell)));
    }
    table.column_iter_mut().for_each(|column| _ = column.set_padding((0, 2)));
    for index in numbers {
        if let Some(column) = table.column_mut(index) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    if style.terminal {
        // On a narrow screen the last column wraps between words, and the others stay whole.
        let widths =
            table.column_max_content_widths().into_iter().map(|width| usize::from(width) + 2);
        if widths.rev().skip(1).sum::<usize>() + 16 <= style.width {
            table.set_constraints(vec![ColumnConstraint::ContentWidth; header.len() - 1]);
            table.set_content_arrangement(ContentArrangement::Dynamic);
            table.set_width(style.width.try_into().unwrap_or(u16::MAX));
        }
    }
    let mut lines: Vec<String> = table.lines().map(|line| line.trim_end().to_owned()).collect();
    let width = lines.iter().map(|line| columns_of(line)).max().unwrap_or(0);
    lines[0] = style.bold(&lines[0]);
    lines.insert(1, style.dim(&"─".repeat(width)));
    lines.join("\n") + "\n"
}
