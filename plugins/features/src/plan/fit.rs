//! Whether a round tool can reach every wall of a tier.
//!
//! The walls are walked in short steps. A step is *missed* if the place where the tool would touch
//! it is not on the tool's real path. Only a sharp inside corner may be missed.

use std::f64::consts::PI;

use super::choice::Objection;
use crate::part::Tier;
use crate::plane::{Chain, Edge, Region, Spot, left_of, rounded, shown, turn};

/// What may be left on a wall that counts as reached, in mm.
const TOUCH: f64 = 0.002;
/// A smaller turn between two edges is no corner, in radians.
const SMOOTH: f64 = 0.01;
const STEPS_IN_A_RADIUS: f64 = 8.0;
/// Only a wall that is thousands of tools long would have more.
const MOST_STEPS_IN_AN_EDGE: usize = 50_000;

struct Step {
    place: Spot,
    length: f64,
    /// How far the wall turns toward the tool here, in radians.
    bend: f64,
    is_missed: bool,
}

/// The sharp corners in which a tool of `radius` leaves material, if that is all that it leaves.
pub fn corners_left(tier: &Tier, radius: f64) -> Result<Vec<Spot>, Objection> {
    let is_tight = |edge: &Edge| edge.sweep < 0.0 && edge.radius() < radius - TOUCH;
    if let Some(arc) = tier.walls.edges().filter(is_tight).find(|arc| tier.borders_on(arc)) {
        let (radius, place) = (rounded(arc.radius()), shown(arc.point(0.5)));
        return Err(format!("is too large for the radius of {radius} mm at {place}"));
    }
    let path = tier.walls.grown(radius).map_err(|fault| format!("fails, as {}", fault.message))?;
    let mut corners = Vec::new();
    for wall in tier.walls.loops() {
        let mut steps = Walk { area: &tier.area, path: &path, radius }.steps(wall);
        let reached = steps.iter().position(|step| !step.is_missed).unwrap_or(0);
        steps.rotate_left(reached);
        for missed in steps.split(|step| !step.is_missed).filter(|run| !run.is_empty()) {
            let middle = shown(missed[missed.len() / 2].place);
            corners.push(corner_of(missed, radius).ok_or(format!("is too wide at {middle}"))?);
        }
    }
    Ok(corners)
}

/// The corner that accounts for a run of missed steps.
fn corner_of(missed: &[Step], radius: f64) -> Option<Spot> {
    /// The tangent of half the turn of the sharpest wedge that passes for a corner: 10° wide.
    const SHARPEST: f64 = 11.5;

    let corner = missed.iter().find(|step| step.length == 0.0 && step.bend > 0.0)?;
    let bend: f64 = missed.iter().map(|step| step.bend).sum();
    let length: f64 = missed.iter().map(|step| step.length).sum();
    let tangent = radius * (bend / 2.0).tan().min(SHARPEST);
    // Curved sides are missed for longer than the two tangents of straight ones.
    let is_corner = bend < PI - SMOOTH && length <= 3.0 * tangent + radius / 2.0;
    is_corner.then_some(corner.place)
}

struct Walk<'a> {
    area: &'a Region,
    /// Its boundary is the path of the tool's centre.
    path: &'a Region,
    radius: f64,
}

impl Walk<'_> {
    /// The tool is on the right of `wall`.
    fn steps(&self, Chain(wall): &Chain) -> Vec<Step> {
        let mut steps = Vec::new();
        for (edge, next) in wall.iter().zip(wall.iter().cycle().skip(1)) {
            let count = (edge.length() / self.radius * STEPS_IN_A_RADIUS).ceil();
            for part in edge.divided((count as usize).min(MOST_STEPS_IN_AN_EDGE)) {
                let (place, bend) = (part.point(0.5), (-part.sweep).max(0.0));
                let is_missed = self.misses(place, part.beside(0.5, -self.radius));
                steps.push(Step { place, length: part.length(), bend, is_missed });
            }
            let (place, bend) = (edge.end, turn(edge.heading(1.0), next.heading(0.0)));
            if bend < -SMOOTH {
                let outward = -left_of(edge.heading(1.0) + next.heading(0.0)).normalize();
                let is_missed = self.misses(place, place + outward * self.radius);
                steps.push(Step { place, length: 0.0, bend: -bend, is_missed });
            } else if bend > SMOOTH {
                let round = Edge::arc(edge.beside(1.0, -self.radius), place, bend);
                let is_missed = round.divided(8).any(|part| self.misses(place, part.point(0.5)));
                steps.push(Step { place, length: 0.0, bend: 0.0, is_missed });
            }
        }
        steps
    }

    fn misses(&self, place: Spot, centre: Spot) -> bool {
        let is_cut = self.area.contains(place + (centre - place) * (TOUCH / self.radius));
        is_cut && self.path.distance(centre) > TOUCH
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn block(min: [f64; 2], max: [f64; 2]) -> Region {
        Region::inside(Chain::rectangle(min.into(), max.into()))
    }

    fn corners(area: Region, radius: f64) -> Result<usize, Objection> {
        let walls = block([-20.0, -20.0], [80.0, 80.0]).without(&area).unwrap();
        corners_left(&Tier { area, walls, top: 0.0, bottom: -1.0 }, radius).map(|all| all.len())
    }

    #[test]
    fn a_corner_may_be_missed_and_a_narrow_place_may_not() {
        let pocket = || block([0.0, 0.0], [60.0, 40.0]);
        assert_eq!(corners(pocket(), 5.0), Ok(4));
        assert!(corners(pocket(), 20.0).is_err());

        let with_island = || pocket().without(&block([25.0, 8.0], [35.0, 25.0])).unwrap();
        assert_eq!(corners(with_island(), 3.9), Ok(4));
        assert!(corners(with_island(), 4.1).unwrap_err().starts_with("is too wide at X"));
    }

    #[test]
    fn a_notch_that_the_tool_cannot_enter_is_no_corner() {
        let beside = [block([0.0, 30.0], [20.0, 40.0]), block([24.0, 30.0], [60.0, 40.0])];
        let notched =
            beside.iter().fold(block([0.0, 0.0], [60.0, 40.0]), |a, b| a.without(b).unwrap());
        assert!(corners(notched.clone(), 5.0).is_err());
        assert_eq!(corners(notched, 1.5), Ok(6));
    }
}
