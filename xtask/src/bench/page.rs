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

/// `rows` as a Markdown table, with the first as its heading.
pub fn table(rows: &[Vec<String>]) -> String {
    let Some(heading) = rows.first() else { return String::new() };
    let width = |column| rows.iter().filter_map(|row| row.get(column)).map(String::len).max();
    let widths: Vec<_> = (0..heading.len()).map(|it| width(it).unwrap_or(0).max(3)).collect();
    let mut lines = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let cells = widths.iter().enumerate().map(|(column, &width)| {
            let cell = row.get(column).map_or("", String::as_str);
            if column == 0 { format!("{cell:width$}") } else { format!("{cell:>width$}") }
        });
        lines.push(format!("| {} |\n", cells.collect::<Vec<_>>().join(" | ")));
        if index == 0 {
            let rules: Vec<_> = widths.iter().map(|width| "-".repeat(width + 1)).collect();
            lines.push(format!("|{}-|{}:|\n", rules[0], rules[1..].join(":|")));
        }
    }
    lines.concat()
}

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
