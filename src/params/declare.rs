//! The macro behind the table of parameters.

/// Declares `Parameters` for a set of controls from a table, in which each parameter has one entry under the name of its group:
///
/// - Its doc comment is one line, which the editor shows as a tooltip.
/// - Its id is the name of its field in that set, which also gives its range and its default.
/// - Its kind is `number("Name", Unit)`, `switch("Name")` or `choice<Type>("Name")`.
/// - One of the framework's flags may follow, such as `.non_automatable()`.
macro_rules! parameters {
    ($controls:ty: $($group:literal {$(
        #[doc = $help:literal]
        $id:ident: $kind:ident $(<$choice:ty>)? ($name:literal $(, $unit:ident)?) $(.$flag:ident())?,
    )*})*) => {
        use nice_plug::prelude::*;
        use $crate::params::{ChoiceParam, Chosen, Unit, build};
        use $crate::wrapper::{Declaration, Kind, ParameterIndex, ParameterSet};

        pub struct Parameters {
            $($(pub $id: parameters!(@type $kind $($choice)?),)*)*
        }

        /// For each parameter in order, the function that sets its control from a plain value.
        const SETTERS: &[fn(&mut $controls, f32)] = &[
            $($(|controls, plain| controls.$id = parameters!(@control $kind plain $(, $unit)?),)*)*
        ];

        // The table can name only fields of the controls, and each only once. So it is complete if it is as long.
        const _: () = assert!(SETTERS.len() == <$controls>::ALL.len(), "a control has no line in the table");

        impl Parameters {
            pub fn new() -> Self {
                let defaults = <$controls>::default();
                Self { $($($id: parameters!(@new $kind $name, defaults.$id $(, $controls, $id, $unit)?) $(.$flag())?,)*)* }
            }

            fn declarations(&self) -> Vec<Declaration> {
                vec![$($(Declaration {
                    id: stringify!($id),
                    group: $group,
                    help: $help.trim(),
                    kind: parameters!(@kind $kind $($controls, $id, $unit)?),
                    param: self.$id.as_ptr(),
                },)*)*]
            }

            /// The same parameters, as the adapters and the audio thread reach them.
            #[allow(unsafe_code, reason = "the framework holds parameters by pointer")]
            pub fn parameter_set(self: &std::sync::Arc<Self>) -> ParameterSet {
                // SAFETY: each declaration points to a field of `self`.
                unsafe { ParameterSet::new(self.clone(), self.declarations()) }
            }

            /// Sets one parameter's control. `plain` is as [`crate::wrapper::Processor::set_parameter`] has it.
            pub fn set_control(controls: &mut $controls, parameter: ParameterIndex, plain: f32) {
                SETTERS[parameter.0](controls, plain);
            }

            /// The values in `set`, with the host's modulation.
            pub fn modulated(set: &ParameterSet) -> $controls {
                let mut controls = <$controls>::default();
                for (index, parameter) in set.iter() {
                    Self::set_control(&mut controls, index, parameter.modulated_plain());
                }
                controls
            }

            /// The values as they are set, without the host's modulation.
            pub fn controls(&self) -> $controls {
                let mut controls = <$controls>::default();
                $($(controls.$id = parameters!(@read $kind self.$id.value() $(, $unit)?);)*)*
                controls
            }

            /// The parameters whose values differ from `wanted`, each with the normalised value that it should take.
            pub fn changes_to(&self, wanted: &$controls) -> Vec<(ParameterIndex, f32)> {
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
    (@new number $name:literal, $default:expr, $controls:ty, $id:ident, $unit:ident) => {
        build::number($name, build::range(<$controls>::default().numbers(), stringify!($id)), Unit::$unit)
    };
    (@new switch $name:literal, $default:expr) => { BoolParam::new($name, $default) };
    (@new choice $name:literal, $default:expr) => { EnumParam::new($name, Chosen($default)) };
    // What the adapters are told of it.
    (@kind number $controls:ty, $id:ident, $unit:ident) => { build::kind_of_number(build::range(<$controls>::default().numbers(), stringify!($id)), Unit::$unit) };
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

pub(crate) use parameters;
