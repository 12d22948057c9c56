//! The manual's page of figures, which holds the benchmark's tables.

use std::fs;

use anyhow::Result;

use crate::root;

const PAGE: &str = "docs/figures.md";

const PREFACE: &str = "\
# Figures

`cargo xtask bench --record` writes this page. [performance.md](performance.md) explains how the figures are
measured. No real board was used.
";

/// Puts each of `tables`, a title and its text, on the page. Unless they are `complete`, the page
/// keeps its others.
pub fn update<'a>(
    tables: impl Iterator<Item = &'a (String, String)>,
    complete: bool,
) -> Result<()> {
    let path = root().join(PAGE);
    let old = if complete || !path.exists() { String::new() } else { fs::read_to_string(&path)? };
    Ok(fs::write(path, merged(&old, tables))?)
}

fn merged<'a>(page: &str, tables: impl Iterator<Item = &'a (String, String)>) -> String {
    let mut sections: Vec<_> = page.split("\n## ").skip(1).map(String::from).collect();
    for (title, table) in tables {
        let section = format!("{title}\n\n{table}");
        match sections.iter_mut().find(|old| old.lines().next() == Some(title)) {
            Some(old) => *old = section,
            None => sections.push(section),
        }
    }
    sections.iter().fold(PREFACE.into(), |page, section| page + "\n## " + section)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_replaces_the_one_with_its_title_and_leaves_the_others() {
        let table = |title: &str, text: &str| (title.to_owned(), format!("| {text} |\n"));
        let page = merged("", [table("A", "1"), table("B", "2")].iter());
        let page = merged(&page, [table("C", "3"), table("A", "4")].iter());
        assert_eq!(page, format!("{PREFACE}\n## A\n\n| 4 |\n\n## B\n\n| 2 |\n\n## C\n\n| 3 |\n"));
    }
}
