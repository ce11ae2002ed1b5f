//! The macro behind the table of parameters.

/// Declares `Parameters` from a table, in which each parameter has one entry under the name of its group:
///
/// - Its doc comment is one line, which the editor shows as a tooltip.
/// - Its id is the name of its field in `Controls`, which also gives its range and its default.
/// - Its kind is `number("Name", Unit)`, `switch("Name")` or `choice<Type>("Name")`.
/// - One of the framework's flags may follow, such as `.non_automatable()`.
macro_rules! parameters {
    ($($group:literal {$(
        #[doc = $help:literal]
        $id:ident: $kind:ident $(<$choice:ty>)? ($name:literal $(, $unit:ident)?) $(.$flag:ident())?,
    )*})*) => {
        pub struct Parameters {
            $($(pub $id: parameters!(@type $kind $($choice)?),)*)*
        }

        /// For each parameter in order, the function that sets its control from a plain value.
        const SETTERS: &[fn(&mut Controls, f32)] = &[
            $($(|controls, plain| controls.$id = parameters!(@control $kind plain $(, $unit)?),)*)*
        ];

        impl Parameters {
            pub fn new() -> Self {
                let defaults = Controls::default();
                Self { $($($id: parameters!(@new $kind $name, defaults.$id $(, $id, $unit)?) $(.$flag())?,)*)* }
            }

            fn declarations(&self) -> Vec<Declaration> {
                vec![$($(Declaration {
                    id: stringify!($id),
                    group: $group,
                    help: $help.trim(),
                    kind: parameters!(@kind $kind $($id, $unit)?),
                    param: self.$id.as_ptr(),
                },)*)*]
            }

            /// The values as they are set, without the host's modulation.
            pub fn controls(&self) -> Controls {
                let mut controls = Controls::default();
                $($(controls.$id = parameters!(@read $kind self.$id.value() $(, $unit)?);)*)*
                controls
            }

            /// The parameters whose values differ from `wanted`, each with the normalised value that it should take.
            pub fn changes_to(&self, wanted: &Controls) -> Vec<(ParameterIndex, f32)> {
                let now = self.controls();
                let all = [$($(
                    (now.$id != wanted.$id).then(|| self.$id.preview_normalized(parameters!(@write $kind wanted.$id))),
                )*)*];
                all.into_iter().enumerate().filter_map(|(index, value)| Some((ParameterIndex(index), value?))).collect()
            }
        }
    };
    // The framework's type for each kind, and how it is made.
    (@type number) => { FloatParam };
    (@type switch) => { BoolParam };
    (@type choice $choice:ty) => { ChoiceParam<$choice> };
    (@new number $name:literal, $default:expr, $id:ident, $unit:ident) => {
        build::number($name, build::range(stringify!($id)), Unit::$unit)
    };
    (@new switch $name:literal, $default:expr) => { BoolParam::new($name, $default) };
    (@new choice $name:literal, $default:expr) => { EnumParam::new($name, Chosen($default)) };
    // What the adapters are told of it.
    (@kind number $id:ident, $unit:ident) => { build::kind_of_number(build::range(stringify!($id)), Unit::$unit) };
    (@kind switch) => { Kind::Stepped };
    (@kind choice) => { Kind::Choice };
    // A control's value from a plain value, and from the framework's.
    (@control number $plain:ident, $unit:ident) => { Unit::$unit.tidy($plain) };
    (@control switch $plain:ident) => { $plain > 0.5 };
    (@control choice $plain:ident) => { Chosen::from_index($plain as usize).0 };
    (@read number $value:expr, $unit:ident) => { Unit::$unit.tidy($value) };
    (@read switch $value:expr) => { $value };
    (@read choice $value:expr) => { $value.0 };
    // The framework's value from a control's.
    (@write number $value:expr) => { $value as f32 };
    (@write switch $value:expr) => { $value };
    (@write choice $value:expr) => { Chosen($value) };
}

pub(super) use parameters;
