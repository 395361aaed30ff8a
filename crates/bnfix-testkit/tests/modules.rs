//! Which module may import which: no cycle in any crate, and layers where a crate has them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use syn::visit::{self, Visit};

/// A path from the root of a crate, such as `["search", "cache"]`.
type Name = Vec<String>;

/// What one file mentions, outside its tests.
#[derive(Default)]
struct Mentions {
    children: Vec<String>,
    /// Each `use`: the name that it binds, and the path as written.
    imports: Vec<(String, Name)>,
    paths: Vec<Name>,
}

impl Mentions {
    fn add_use(&mut self, mut prefix: Name, tree: &syn::UseTree) {
        let (own, bound) = match tree {
            syn::UseTree::Path(path) => {
                prefix.push(path.ident.to_string());
                return self.add_use(prefix, &path.tree);
            }
            syn::UseTree::Group(group) => {
                return group.items.iter().for_each(|item| self.add_use(prefix.clone(), item));
            }
            syn::UseTree::Glob(_) => return self.paths.push(prefix),
            syn::UseTree::Name(name) => (&name.ident, &name.ident),
            syn::UseTree::Rename(rename) => (&rename.ident, &rename.rename),
        };
        prefix.push(own.to_string());
        self.paths.push(prefix.clone());
        self.imports.push((bound.to_string(), prefix));
    }
}

impl Visit<'_> for Mentions {
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        let is_test = |attribute: &syn::Attribute| {
            attribute.parse_args::<syn::Ident>().is_ok_and(|condition| condition == "test")
        };
        if module.attrs.iter().any(is_test) {
            return;
        }
        if module.content.is_none() {
            self.children.push(module.ident.to_string());
        }
        visit::visit_item_mod(self, module);
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_use(Name::new(), &item.tree);
    }

    /// `pub(super)` names a module, but imports nothing from it.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.paths.push(path.segments.iter().map(|one| one.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }
}

struct Crate(BTreeMap<Name, Mentions>);

impl Crate {
    fn read(root: &Path) -> Self {
        let mut modules = BTreeMap::new();
        let mut waiting = vec![(Name::new(), root.to_owned())];
        while let Some((name, file)) = waiting.pop() {
            let mut mentions = Mentions::default();
            mentions.visit_file(&syn::parse_file(&fs::read_to_string(&file).unwrap()).unwrap());
            for child in &mentions.children {
                let name = [&name[..], std::slice::from_ref(child)].concat();
                let folder = root.with_file_name(name.join("/"));
                let flat = folder.with_extension("rs");
                waiting.push((name, if flat.exists() { flat } else { folder.join("mod.rs") }));
            }
            modules.insert(name, mentions);
        }
        Self(modules)
    }

    /// The module that defines what `path` means in `from`, through any re-export. `None` if that
    /// is another crate.
    fn resolve(&self, from: &Name, path: &[String]) -> Option<Name> {
        let mut module = from.clone();
        for (at, segment) in path.iter().enumerate() {
            let own = &self.0[&module];
            match segment.as_str() {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                "self" => {}
                _ if own.children.contains(segment) => module.push(segment.clone()),
                _ if at == 0 => return None,
                _ => {
                    return match own.imports.iter().find(|(name, _)| name == segment) {
                        Some((_, target)) => self.resolve(&module, target),
                        None => Some(module),
                    };
                }
            }
        }
        Some(module)
    }

    /// For each module, the others that it imports.
    fn imports(&self) -> BTreeMap<&Name, BTreeSet<Name>> {
        let of = |(name, mentions): (&Name, &Mentions)| -> BTreeSet<Name> {
            let found = mentions.paths.iter().filter_map(|path| self.resolve(name, path));
            found.filter(|other| other != name).collect()
        };
        self.0.iter().map(|module| (module.0, of(module))).collect()
    }

    /// The modules that are in a cycle, or between two.
    fn in_cycles(&self) -> Vec<String> {
        let mut left = self.imports();
        let is_removable = |name: &Name, left: &BTreeMap<&Name, BTreeSet<Name>>| {
            !left[name].iter().any(|other| left.contains_key(other))
                || !left.values().any(|others| others.contains(name))
        };
        while let Some(&name) = left.keys().find(|name| is_removable(name, &left)) {
            left.remove(name);
        }
        left.keys().map(|name| format!("crate::{}", name.join("::"))).collect()
    }
}

fn crates() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

#[test]
fn no_module_is_in_an_import_cycle() {
    let libraries =
        fs::read_dir(crates()).unwrap().map(|one| one.unwrap().path().join("src/lib.rs"));
    let mut found = Vec::new();
    for root in libraries {
        let cycles = Crate::read(&root).in_cycles();
        if !cycles.is_empty() {
            found.push(format!("{}: {}", root.display(), cycles.join(", ")));
        }
    }
    assert!(found.is_empty(), "\n{}", found.join("\n"));
}

#[test]
fn a_layer_imports_only_those_below_it() {
    for (name, layers) in [
        ("bnfix", &["base", "model", "solve", "query", "output", "cli"][..]),
        ("bnfix-check", &["kernel", "tuning", "run", "rules", "certificate", "released"]),
        ("bnfix-pfvs", &["tuning", "graph", "plan", "paper", "beyond", "method"]),
    ] {
        let library = Crate::read(&crates().join(name).join("src/lib.rs"));
        let height = |module: &Name| match module.first() {
            Some(top) => layers.iter().position(|layer| layer == top).expect("a layer"),
            None => layers.len(),
        };
        for (module, imports) in library.imports() {
            for import in imports {
                assert!(height(&import) <= height(module), "{name}: {module:?} uses {import:?}");
            }
        }
    }
}

#[test]
fn a_cycle_is_found_even_through_a_re_export() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cycle");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("lib.rs"), "mod a; mod b; pub use a::A;").unwrap();
    fs::write(folder.join("a.rs"), "pub struct A; fn f() { super::b::g() }").unwrap();
    for (text, cycle) in [("use crate::A;", 2), ("#[cfg(test)] mod tests { use crate::A; }", 0)] {
        fs::write(folder.join("b.rs"), text).unwrap();
        assert_eq!(Crate::read(&folder.join("lib.rs")).in_cycles().len(), cycle);
    }
}
