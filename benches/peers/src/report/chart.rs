//! Bar charts of the ratios, on a log scale, with a panel for each peer.

use std::{fs, path::Path};

use anyhow::{Context, Result};
use plotters::{
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};

use super::{Table, figure};

const WIN: RGBColor = RGBColor(0x2b, 0x7b, 0xba);
const LOSS: RGBColor = RGBColor(0xd9, 0x5f, 0x02);
const GRID: RGBColor = RGBColor(0xdd, 0xdd, 0xdd);
const INK: RGBColor = RGBColor(0x22, 0x22, 0x22);

// In pixels.
const LINE: i32 = 20;
const TOP: i32 = 80;
const GAP: i32 = 44;
const LETTER: i32 = 7;

/// Bars stop at these powers of ten; their labels go on.
const DECADES: (i32, i32) = (-1, 2);

struct Chart {
    title: String,
    panels: Vec<&'static str>,
    /// A name, and a ratio for each panel.
    lines: Vec<(String, Vec<Option<f64>>)>,
}

/// Writes a chart of each table that has peers, and one of all the geometric means.
pub fn write_charts(tables: &[Table], folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
    let mut means = Vec::new();
    for table in tables.iter().filter(|table| !table.peers.is_empty()) {
        let (suite, columns) = (table.suite, 0..table.peers.len());
        let panels: Vec<_> = table.peers.iter().map(|&peer| suite.peer_name(peer)).collect();
        let ratios = |row: &super::Row| columns.clone().map(|column| row.ratio(column)).collect();
        let mut lines: Vec<_> =
            table.rows.iter().map(|row| (row.name.clone(), ratios(row))).collect();
        let mean: Vec<_> =
            table.peers.iter().map(|&peer| Some(table.summary(peer)?.mean)).collect();
        for (peer, mean) in panels.iter().zip(&mean) {
            means.push((format!("{}, against {peer}", suite.name()), vec![*mean]));
        }
        lines.push(("geometric mean".to_owned(), mean));
        let title = suite.title().replace('`', "");
        Chart { title, panels, lines }.draw(&folder.join(suite.name() + ".svg"))?;
    }
    let title = "Geometric mean of each suite".to_owned();
    Chart { title, panels: vec![""], lines: means }.draw(&folder.join("summary.svg"))
}

impl Chart {
    fn draw(&self, path: &Path) -> Result<()> {
        let longest = self.lines.iter().map(|(name, _)| name.len() as i32).max().unwrap_or(0);
        let names_end = longest * LETTER + 10;
        let panel_width = (480 / self.panels.len() as i32).max(150);
        let width = names_end + (panel_width + GAP) * self.panels.len() as i32;
        let bottom = TOP + LINE * self.lines.len() as i32;
        let area = SVGBackend::new(path, (width as u32, bottom as u32 + 30)).into_drawing_area();
        area.fill(&WHITE)?;
        let write = |text: &str, size: i32, side, at| {
            let style = ("sans-serif", size).into_font().color(&INK);
            area.draw_text(text, &style.pos(Pos::new(side, VPos::Center)), at)
        };
        let middle = |line: usize| TOP + LINE * line as i32 + LINE / 2;

        write(&self.title, 20, HPos::Left, (10, 18))?;
        let key =
            "The peer's cost divided by glushkov's, on a log scale. Right of 1, glushkov wins.";
        write(key, 15, HPos::Left, (10, 42))?;
        for (line, (name, _)) in self.lines.iter().enumerate() {
            write(name, 15, HPos::Right, (names_end, middle(line)))?;
        }
        for (panel, peer) in self.panels.iter().enumerate() {
            let left = names_end + GAP / 2 + (panel_width + GAP) * panel as i32;
            let x = |ratio: f64| {
                let (low, high) = (f64::from(DECADES.0), f64::from(DECADES.1));
                let share = (ratio.log10().clamp(low, high) - low) / (high - low);
                left + (share * f64::from(panel_width)).round() as i32
            };
            write(peer, 16, HPos::Center, (x(1.0), TOP - 12))?;
            for tick in (DECADES.0..=DECADES.1).map(|power| 10f64.powi(power)) {
                let colour = if tick == 1.0 { INK } else { GRID };
                area.draw(&PathElement::new([(x(tick), TOP), (x(tick), bottom)], colour))?;
                write(&tick.to_string(), 14, HPos::Center, (x(tick), bottom + 12))?;
            }
            for (line, (_, ratios)) in self.lines.iter().enumerate() {
                let (Some(ratio), y) = (ratios[panel], middle(line)) else { continue };
                // The label takes the side of the axis that the bar leaves free.
                let (colour, side, offset) =
                    if ratio >= 1.0 { (WIN, HPos::Right, -5) } else { (LOSS, HPos::Left, 5) };
                area.draw(&Rectangle::new([(x(1.0), y - 7), (x(ratio), y + 7)], colour.filled()))?;
                write(&figure(ratio), 14, side, (x(1.0) + offset, y))?;
            }
        }
        Ok(area.present()?)
    }
}
