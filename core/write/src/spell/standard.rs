//! The part of Jinja's standard library that templates have.
//!
//! It is listed here, so that the language of a post does not change with the engine's release. The
//! engine's own list also lives in statics, which a leak checker reports in an embedding program.

use minijinja::value::Rest;
use minijinja::{Environment, Error, ErrorKind, State, Value, filters, functions, tests};

/// The most places or parts that a filter may be asked to fill. The engine would ask for any memory.
const LARGEST_SIZE: u64 = 9999;

pub fn environment() -> Environment<'static> {
    let mut environment = Environment::empty();
    macro_rules! add {
        ($add:ident, $module:ident: $($item:ident)+) => {
            $(environment.$add(stringify!($item).trim_start_matches("is_"), $module::$item);)+
        };
    }
    add!(add_filter, filters: capitalize lines lower replace split title trim upper);
    add!(add_filter, filters: abs bool default float int round string);
    add!(add_filter, filters: attr dictsort first groupby items join last length list map);
    add!(add_filter, filters: max min reject rejectattr reverse select selectattr sort sum unique zip);
    add!(add_test, tests: is_defined is_undefined is_none is_true is_false is_number is_string);
    add!(add_test, tests: is_odd is_even is_divisibleby is_startingwith is_endingwith);
    add!(add_test, tests: is_eq is_ne is_lt is_le is_gt is_ge is_in);
    add!(add_function, functions: dict namespace range);
    add_bounded(&mut environment, "batch", Value::from_function(filters::batch));
    add_bounded(&mut environment, "format", Value::from_function(filters::format));
    add_bounded(&mut environment, "indent", Value::from_function(filters::indent));
    add_bounded(&mut environment, "slice", Value::from_function(filters::slice));
    environment
}

fn add_bounded(environment: &mut Environment<'static>, name: &'static str, filter: Value) {
    environment.add_filter(name, move |state: &State, Rest(arguments): Rest<Value>| {
        let size = match &arguments[..] {
            [pattern, ..] if name == "format" => widest_field(pattern.as_str().unwrap_or_default()),
            [_, named, ..] if named.is_kwargs() => {
                named.get_attr("width")?.as_usize().unwrap_or(0) as u64
            }
            [_, size, ..] => size.as_usize().unwrap_or(0) as u64,
            _ => 0,
        };
        if size > LARGEST_SIZE {
            let message =
                format!("`{name}` is given a size of {size}, and {LARGEST_SIZE} is the most");
            return Err(Error::new(ErrorKind::InvalidOperation, message));
        }
        filter.call(state, &arguments)
    });
}

/// The largest width or precision in a pattern such as `O%05d`.
fn widest_field(pattern: &str) -> u64 {
    let fields = pattern.split("%%").flat_map(|text| text.split('%').skip(1));
    let fields = fields.map(|field| {
        field.split_once(')').filter(|_| field.starts_with('(')).map_or(field, |it| it.1)
    });
    let figures = fields.filter_map(|field| field.split(char::is_alphabetic).next());
    let numbers = figures.flat_map(|figures| figures.split(|sign: char| !sign.is_ascii_digit()));
    numbers.filter_map(|number| number.parse().ok()).max().unwrap_or(0)
}

#[cfg(test)]
mod size_tests {
    #[test]
    fn a_filter_pads_as_far_as_it_is_told_unless_that_is_absurd() {
        let render = |text: &str| super::environment().render_str(&format!("{{{{ {text} }}}}"), ());
        assert_eq!(render("'O%05d P100000'|format(7)").unwrap(), "O00007 P100000");
        assert_eq!(render("'a\\nb'|indent(width=2)").unwrap(), "a\n  b");
        for absurd in [
            "'%4294967295d'|format(1)",
            "'%(x).50000f'|format({'x': 1.0})",
            "'a\\nb'|indent(width=99999999999)",
            "[1]|slice(99999999999)",
            "[1]|batch(99999999999, 0)",
        ] {
            assert!(render(absurd).unwrap_err().to_string().contains("is the most"), "{absurd}");
        }
    }
}
