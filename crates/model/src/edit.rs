//! Changes to a model that do not come from its file.

use bifurca_base::{Particulars, WarningCode};

use crate::draft::Spellings;
use crate::read::plain::{Field, read_field};
use crate::read::writable;
use crate::resolve::resolve;
use crate::syntax::{Span, Syntax};
use crate::{Definition, Draft, InputError, Model, ModelFormat, Name, Problem, Source};

impl Model {
    /// On an error the model stays as it was.
    fn edit(&mut self, change: impl FnOnce(&mut Draft)) -> Result<(), InputError> {
        let mut draft = self.draft.clone();
        change(&mut draft);
        *self = resolve(&draft, &self.source).map_err(|fault| *fault.0)?;
        Ok(())
    }

    /// Sets a parameter, or a variable's initial value.
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), InputError> {
        let start = self.draft.named_starts.iter().find(|(variable, _)| variable == name);
        let name = &start.map_or(name, |(_, start)| start).to_owned();
        self.free(name)?;
        let input = self.find(
            "parameter or variable",
            name,
            self.variables.iter().chain(&self.parameters),
        )?;
        let (name, value) = (Name::from(self.input_name(input)), Syntax::number(value));
        let parameter = input.checked_sub(self.variables.len());
        self.edit(|draft| match parameter {
            Some(parameter) => draft.parameters[parameter].1 = value,
            None => {
                draft.initial.retain(|(other, _)| other.text != name.text);
                draft.initial.push((name, value));
            }
        })
    }

    /// Replaces the parameters that vary by these, each with its range.
    pub fn set_vary(&mut self, ranges: &[(usize, f64, f64)]) -> Result<(), InputError> {
        let row = |&(parameter, from, to): &(usize, f64, f64)| {
            (Name::from(self.parameters[parameter].as_str()), [from, to].map(Syntax::number))
        };
        let vary = ranges.iter().map(row).collect();
        self.edit(|draft| draft.vary = vary)
    }

    /// Replaces the infected compartments.
    pub fn set_infected(&mut self, names: &[&str]) -> Result<(), InputError> {
        let infected = self.names_of_variables(names)?;
        self.edit(|draft| {
            draft
                .new_infections
                .retain(|(name, _)| infected.iter().any(|kept| kept.text == name.text));
            draft.infected = infected;
        })
    }

    /// Replaces the variables of period 2π.
    pub fn set_angles(&mut self, names: &[&str]) -> Result<(), InputError> {
        let angles = self.names_of_variables(names)?;
        self.edit(|draft| draft.angles = angles)
    }

    fn names_of_variables(&self, names: &[&str]) -> Result<Vec<Name>, InputError> {
        let name = |name: &&str| Ok(Name::from(self.variables[self.variable(name)?].as_str()));
        names.iter().map(name).collect()
    }

    /// Turns the analysis in shares of the total on or off.
    pub fn set_proportions(&mut self, proportions: bool) -> Result<(), InputError> {
        self.edit(|draft| draft.proportions = proportions)
    }

    /// Removes variables that no other equation uses, and the definitions that do use them.
    pub fn remove_variables(&mut self, names: &[String]) -> Result<(), InputError> {
        self.edit(|draft| {
            let mut gone = names.to_vec();
            while let Some(at) = draft.definitions.iter().position(|own| own.uses_any(&gone)) {
                gone.push(draft.definitions.remove(at).name.text);
            }
            let stays = |name: &Name| !gone.contains(&name.text);
            draft.equations.retain(|(name, _)| stays(name));
            draft.initial.retain(|(name, _)| stays(name));
            draft.diffusion.retain(|(name, _)| stays(name));
            draft.bounds.retain(|(name, _)| stays(name));
            draft.angles.retain(stays);
            draft.labels.retain(|(name, _)| stays(name));
            draft.descriptions.retain(|(name, _)| stays(name));
        })
    }

    /// Makes a variable the last parameter, with this value.
    pub fn freeze(&mut self, variable: usize, value: f64) -> Result<(), InputError> {
        let (name, is_population) =
            (Name::from(self.variables[variable].as_str()), !self.infected.is_empty());
        self.edit(|draft| {
            for table in [&mut draft.equations, &mut draft.initial, &mut draft.diffusion] {
                table.retain(|own| own.0.text != name.text);
            }
            draft.bounds.retain(|own| own.0.text != name.text);
            draft.angles.retain(|own| own.text != name.text);
            (draft.infected, draft.new_infections, draft.r0) = Default::default();
            draft.nonnegative = draft.nonnegative.or(is_population.then_some(true));
            draft.parameters.push((name, Syntax::number(value)));
        })
    }

    /// In an SBML model, turns a constant that a rule sets into a parameter of its present value.
    /// The format gives its users no other way to change that. Any other name is left alone.
    pub fn free(&mut self, name: &str) -> Result<(), InputError> {
        let is_named = |own: &Definition| own.name.text == name && own.arguments.is_empty();
        let index = self.draft.definitions.iter().position(is_named);
        let Some(index) = index.filter(|_| self.draft.format == ModelFormat::Sbml) else {
            return Ok(());
        };
        let (_, graph, expr) = self.expression(name, name)?;
        let parameters = self.variables.len()..self.time_input();
        if !graph.inputs(&[expr]).iter().all(|input| parameters.contains(input)) {
            return Ok(());
        }
        let value = graph.value(expr, |input| self.input_value(input, &[]));
        // A parameter is finite. Its value is about to be replaced.
        let value = if value.is_finite() { value } else { 1.0 };
        self.edit(|draft| {
            let Definition { name, body, .. } = draft.definitions.remove(index);
            if !draft.named_starts.iter().any(|(_, start)| *start == name.text) {
                draft.warnings.push(WarningCode::RuleSetAside.of([&name.text, &body.to_string()]));
            }
            draft.parameters.push((name, Syntax::number(value)));
        })
    }

    /// Sets a field from a text that is written as the rest of its line among plain equations.
    /// In a table, the rows that it names are replaced and the others stay.
    pub fn set_field(&mut self, field: &str, text: &str) -> Result<(), InputError> {
        let given = Source::new(field, text);
        let (field, mut other) = read_field(field, &given.text)
            .and_then(|(field, mut other)| writable::check(&mut other).map(|()| (field, other)))
            .map_err(|fault| given.error(fault))?;
        // The places are not in the file.
        other.formulas_mut().for_each(|own| own.walk(&mut |part| part.span = Span::default()));
        let spellings = self.draft.ignores_case.then(|| self.draft.spellings());
        if let Some(spellings) = &spellings {
            other.formulas_mut().for_each(|syntax| spellings.respell(syntax, &[]));
        }
        let mut draft = self.draft.clone();
        match field {
            Field::Name => draft.name = other.name,
            Field::Nonnegative => draft.nonnegative = other.nonnegative,
            Field::R0 => draft.r0 = other.r0,
            Field::ForcingPeriod => draft.forcing_period = other.forcing_period,
            Field::Until => draft.until = other.until,
            Field::Diffusion => merge(&mut draft.diffusion, other.diffusion, &spellings),
            Field::Bounds => merge(&mut draft.bounds, other.bounds, &spellings),
            Field::NewInfections => {
                merge(&mut draft.new_infections, other.new_infections, &spellings)
            }
            Field::Labels => merge(&mut draft.labels, other.labels, &spellings),
            Field::Descriptions => merge(&mut draft.descriptions, other.descriptions, &spellings),
            _ => {
                return Err(Problem::Invalid(format!(
                    "`{}` cannot be set in this way",
                    given.name
                ))
                .into());
            }
        }
        self.edit(|own| *own = draft)
    }
}

fn merge<T>(table: &mut Vec<(Name, T)>, rows: Vec<(Name, T)>, spellings: &Option<Spellings>) {
    for (Name { mut text, .. }, value) in rows {
        if let Some(spellings) = spellings.as_ref().filter(|_| text != "R0") {
            spellings.respell_name(&mut text);
        }
        table.retain(|(name, _)| name.text != text);
        table.push((text.as_str().into(), value));
    }
}
