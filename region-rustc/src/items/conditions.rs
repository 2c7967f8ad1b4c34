//! Which items a `#[cfg]` takes away, as far as rustc's command line tells.

use syn::punctuated::Punctuated;

#[derive(Clone, Debug, Default)]
pub(crate) struct Conditions {
    /// The values of `--cfg`, and `test` under `--test`. `None` if we did not see the command line.
    pub(crate) settings: Option<Vec<String>>,
}

impl Conditions {
    /// Whether an item with these attributes may be compiled.
    pub(super) fn may_hold(&self, attributes: &[syn::Attribute]) -> bool {
        self.holds(attributes) != Some(false)
    }

    /// Whether it is compiled, if that can be told.
    pub(super) fn holds(&self, attributes: &[syn::Attribute]) -> Option<bool> {
        let mut holds = Some(true);
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("cfg")) {
            match attribute.parse_args().ok().and_then(|meta| self.value(&meta)) {
                Some(false) => return Some(false),
                Some(true) => {}
                None => holds = None,
            }
        }
        holds
    }

    /// `None` for what only the target decides.
    fn value(&self, condition: &syn::Meta) -> Option<bool> {
        let name = condition.path().get_ident()?.to_string();
        let is_set = |setting: &str| Some(self.settings.as_ref()?.iter().any(|given| given == setting));
        match condition {
            syn::Meta::Path(_) if name == "test" || name == "doc" => is_set(&name),
            syn::Meta::NameValue(setting) if name == "feature" => {
                let syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(feature), .. }) = &setting.value else {
                    return None;
                };
                is_set(&format!("feature=\"{}\"", feature.value()))
            }
            syn::Meta::List(list) => {
                let parts = list.parse_args_with(Punctuated::<syn::Meta, syn::Token![,]>::parse_terminated).ok()?;
                let values: Vec<Option<bool>> = parts.iter().map(|part| self.value(part)).collect();
                // One true part decides `any`, and one false part `all`.
                let decisive = name == "any";
                if name == "not" {
                    values.first()?.map(|value| !value)
                } else if values.contains(&Some(decisive)) {
                    Some(decisive)
                } else {
                    (!values.contains(&None)).then_some(!decisive)
                }
            }
            _ => None,
        }
    }
}
