//! The `[[tool]]` entries of a tool table, a set-up or a job.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Cutter, HolderSection, Shape, Tool};
use crate::config::Config;
use crate::units::{Angle, Length};
use crate::{Finding, codes};

/// Tools by their numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ToolTable(BTreeMap<u32, Tool>);

/// One `[[tool]]`. Lengths are in mm and angles in degrees.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ToolEntry {
    /// Its number in the machine.
    number: u32,
    /// Its name in the program's tool list.
    #[serde(default)]
    name: String,
    /// The form of its end.
    shape: EndForm,
    /// Its diameter; for a cone, at the tip.
    diameter: Length,
    /// The corner radius of a bull nose or a cone.
    corner_radius: Option<Length>,
    /// The included angle of a drill's point.
    point_angle: Option<Angle>,
    /// The angle between a cone's side and its axis.
    taper_angle: Option<Angle>,
    /// What it is made of, such as `carbide` or `hss`.
    material: Option<String>,
    /// The number of cutting edges.
    flutes: Option<u32>,
    /// The angle from each edge to the next, where they are unevenly spaced.
    #[serde(default)]
    pitch_angles: Vec<Angle>,
    /// The helix angle of the edges.
    helix_angle: Option<Angle>,
    /// How far up from the tip it cuts.
    flute_length: Option<Length>,
    /// The diameter above the flutes, where it is another.
    shank_diameter: Option<Length>,
    /// From the tip to the holder.
    overhang: Option<Length>,
    /// From the tip to the spindle's gauge line.
    length: Option<Length>,
    /// The holder's cylinders, from its lower end up.
    #[serde(default)]
    holder: Vec<HolderSection>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum EndForm {
    Flat,
    Ball,
    Bull,
    Cone,
    Drill,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "Postwright tool table")]
struct ToolFile {
    /// The tools.
    #[serde(default)]
    tool: Vec<ToolEntry>,
}

/// The key at fault, and what is wrong with it.
type Fault = (&'static str, String);

impl ToolTable {
    /// Reads a file that holds nothing but tools.
    pub fn read(config: &Config) -> Result<Self, Finding> {
        Self::from_entries(config.parse::<ToolFile>()?.tool, config)
    }

    /// The JSON Schema of such a file.
    pub fn schema() -> schemars::Schema {
        schemars::schema_for!(ToolFile)
    }

    /// Checks the entries that `config` holds under its top-level key `tool`.
    pub fn from_entries(entries: Vec<ToolEntry>, config: &Config) -> Result<Self, Finding> {
        let mut tools = BTreeMap::new();
        for (index, entry) in entries.into_iter().enumerate() {
            let number = entry.number;
            let placed = |(key, message): Fault| {
                let finding = Finding::new(codes::BAD_SETTING, format!("tool {number}: {message}"))
                    .remedy(format!("correct `{key}`"));
                config.at_key(finding, &["tool", &index.to_string(), key])
            };
            if tools.insert(number, entry.into_tool().map_err(placed)?).is_some() {
                return Err(placed(("number", "this number is used twice".to_owned())));
            }
        }
        Ok(Self(tools))
    }

    /// The tool of this number.
    pub fn get(&self, number: u32) -> Option<&Tool> {
        self.0.get(&number)
    }

    /// The tools, by rising number.
    pub fn iter(&self) -> impl Iterator<Item = &Tool> {
        self.0.values()
    }
}

/// A tool replaces an earlier one of its number. One with no number is left out.
impl FromIterator<Tool> for ToolTable {
    fn from_iter<I: IntoIterator<Item = Tool>>(tools: I) -> Self {
        let mut table = Self::default();
        table.0.extend(tools.into_iter().filter_map(|tool| Some((tool.number?, tool))));
        table
    }
}

impl ToolEntry {
    fn into_tool(self) -> Result<Tool, Fault> {
        self.check_sizes()?;
        let height = self.flute_length.or(self.overhang).unwrap_or_default();
        let cutter = self.cutter()?.with_height(height);
        if let Some(fault) = cutter.fault() {
            return Err(("diameter", fault));
        }
        Ok(Tool {
            number: Some(self.number),
            name: self.name,
            shape: Some(Shape::Cutter(cutter)),
            material: self.material,
            flutes: self.flutes,
            pitch_angles: self.pitch_angles,
            helix_angle: self.helix_angle,
            flute_length: self.flute_length,
            shank_diameter: self.shank_diameter,
            overhang: self.overhang,
            length: self.length,
            holder: self.holder,
        })
    }

    fn cutter(&self) -> Result<Cutter, Fault> {
        use EndForm::{Ball, Bull, Cone, Drill, Flat};

        let stray = [
            ("corner_radius", self.corner_radius.is_some() && !matches!(self.shape, Bull | Cone)),
            ("point_angle", self.point_angle.is_some() && self.shape != Drill),
            ("taper_angle", self.taper_angle.is_some() && self.shape != Cone),
        ];
        if let Some((key, _)) = stray.into_iter().find(|(_, stray)| *stray) {
            return Err((key, format!("this shape has no `{key}`")));
        }
        let needs = |key| (key, format!("this shape needs `{key}`"));
        let diameter = self.diameter;
        Ok(match self.shape {
            Flat => Cutter::flat(diameter),
            Ball => Cutter::ball(diameter),
            Bull => Cutter::bull(diameter, self.corner_radius.ok_or(needs("corner_radius"))?),
            Drill => Cutter::drill(diameter, self.point_angle.ok_or(needs("point_angle"))?),
            Cone => {
                let taper = self.taper_angle.ok_or(needs("taper_angle"))?;
                Cutter::new(diameter, self.corner_radius.unwrap_or_default(), Angle::ZERO, taper)
            }
        })
    }

    fn check_sizes(&self) -> Result<(), Fault> {
        let holder = self.holder.iter().flat_map(|part| [part.diameter, part.length]);
        let sizes = [
            ("flute_length", self.flute_length),
            ("shank_diameter", self.shank_diameter),
            ("overhang", self.overhang),
            ("length", self.length),
        ];
        for (key, size) in sizes.into_iter().chain(holder.map(|size| ("holder", Some(size)))) {
            if let Some(size) = size.filter(|size| size.mm() <= 0.0 || size.mm() > 1e4) {
                return Err((key, format!("`{key}` cannot be {size}")));
            }
        }
        if self.flutes.is_some_and(|flutes| !(1..=360).contains(&flutes)) {
            return Err(("flutes", "a tool has from 1 to 360 flutes".to_owned()));
        }
        if self.helix_angle.is_some_and(|angle| angle.degrees().abs() >= 85.0) {
            return Err(("helix_angle", "a helix angle is under 85°".to_owned()));
        }
        let pitches = &self.pitch_angles;
        let whole_turn = (pitches.iter().map(|pitch| pitch.degrees()).sum::<f64>() - 360.0).abs();
        let fits = self.flutes == Some(pitches.len() as u32)
            && whole_turn < 0.01
            && pitches.iter().all(|&pitch| pitch > Angle::ZERO);
        if !pitches.is_empty() && !fits {
            return Err(("pitch_angles", "give one angle a flute, 360° in all".to_owned()));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BULL: &str = "[[tool]]\nnumber = 3\nshape = 'bull'\ndiameter = 10\ncorner_radius = 1\n";

    fn read(text: &str) -> Result<ToolTable, Finding> {
        ToolTable::read(&Config::new("tools.toml", text))
    }

    #[test]
    fn a_table_gives_tools_by_number() {
        assert_eq!(read(BULL).unwrap().get(3).unwrap().radius(), Some(Length::from_mm(5.0)));
    }

    #[test]
    fn a_fault_is_placed_on_its_key() {
        assert_eq!(read(&BULL.replace("bull", "flat")).unwrap_err().line(), Some(5));
        assert_eq!(read(&BULL.repeat(2)).unwrap_err().line(), Some(7));
        assert_eq!(read(&format!("{BULL}overhang = -4")).unwrap_err().line(), Some(6));
        let vanishing = "[[tool]]\nnumber = 1\nshape = 'flat'\ndiameter = 1e-320";
        assert_eq!(read(vanishing).unwrap_err().line(), Some(4));
    }
}
