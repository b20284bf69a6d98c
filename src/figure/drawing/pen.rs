//! Paths that keep the depth of their points.

use crate::figure::markup::pixels;
use crate::mesh::Point;

/// Collects lines through projected points into one path.
#[derive(Default)]
pub struct Pen {
    pub moves: String,
    depths: String,
}

impl Pen {
    /// Further out than this, a point would only lengthen the page.
    const HORIZON: f64 = 1e6;

    pub fn draw(&mut self, points: impl IntoIterator<Item = Point>, ending: &str) {
        let points: Vec<Point> = points.into_iter().collect();
        if !points
            .as_flattened()
            .iter()
            .all(|x| x.abs() < Self::HORIZON)
        {
            return;
        }
        for (at, point) in points.iter().enumerate() {
            let [x, y, z] = point.map(pixels);
            self.moves += &format!("{}{x} {y}", if at == 0 { 'M' } else { ' ' });
            self.depths += &format!(" {z}");
        }
        self.moves += ending;
    }

    pub fn path(&self, class: &str, attributes: &str) -> String {
        match self.depths.strip_prefix(' ') {
            Some(depths) => format!(
                r#"<path class="{class}" d="{}" data-z="{depths}"{attributes}/>"#,
                self.moves
            ),
            None => String::new(),
        }
    }
}
