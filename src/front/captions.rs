//! The caller's own names and positions for a network whose labels are numbers.

use crate::io::network::{Labels, Names, Space};
use crate::io::{Label, Network};

impl Network {
    fn numbers(&self) -> impl Iterator<Item = u64> {
        self.graph.vertices().map(|vertex| match self.label(vertex) {
            Some(Label::Number(number)) => number,
            _ => vertex as u64,
        })
    }

    /// The same network, whose pictures show a `name` for each number.
    pub(crate) fn captioned(&self, name: &dyn Fn(u64) -> String) -> Self {
        Self { captions: Some(self.numbers().map(name).collect()), ..self.clone() }
    }

    /// `None` unless the captions tell the vertices of each side apart.
    pub(crate) fn labelled_by_captions(mut self) -> Option<Self> {
        let captions = self.captions.as_deref()?;
        let side =
            |names: &[String]| Names::distinct(names.iter().map(|name| Some(&**name))).map(Labels::Names);
        self.labels = match self.site_count() {
            Some(sites) => Labels::sides(sites, [side(&captions[..sites])?, side(&captions[sites..])?]),
            None => side(captions)?,
        };
        Some(self)
    }

    /// Draws each number at its place, if all have a finite one.
    pub(crate) fn draw_at(&mut self, places: &[[f64; 2]]) {
        let place =
            |number| places.get(number as usize).copied().filter(|place| place.iter().all(|x| x.is_finite()));
        if let Some(points) = self.numbers().map(place).collect() {
            self.positions = Some((Space::Drawing, points));
        }
    }
}
