//! The tables of docs/formats.md, which `UPDATE=1 cargo test -p smidge-tests --test manual` rewrites.

use std::fs;

use smidge_bytecode::part::Sort;
use smidge_bytecode::standard::{Contract, REGISTERS, SERVICES};
use smidge_bytecode::{FaultCode, Features, Op, Parts};
use smidge_tests::command::root;

fn table(heading: &str, rows: impl IntoIterator<Item = String>) -> String {
    let rule = "---|".repeat(heading.split('|').count());
    format!("| {heading} |\n|{rule}\n")
        + &rows.into_iter().map(|row| format!("| {row} |\n")).collect::<String>()
}

fn instructions() -> String {
    let rows = Op::ALL.iter().map(|op| {
        let (row, first) = (op.row(), op.first());
        let opcodes = if row.count == 1 {
            first.to_string()
        } else {
            format!("{first}-{}", first + row.count - 1)
        };
        let operands: Vec<_> = row.operands.iter().map(|operand| format!("{operand:?}")).collect();
        format!(
            "{opcodes} | `{}` | {} | {} | {}",
            row.name,
            operands.join(", "),
            row.cost,
            row.effect
        )
    });
    table("Opcodes | Name | Operands | Cost | Effect", rows)
}

fn features() -> String {
    let rows = Features::NAMED.iter().zip(Features::MEANINGS);
    let rows = rows.map(|((feature, name), meaning)| {
        format!("{} | `{name}` | {meaning}", feature.0.trailing_zeros())
    });
    table("Bit | Feature | Is", rows)
}

fn parts() -> String {
    let rows = Parts::TABLE.iter().filter(|part| part.sort != Sort::Feature).map(|part| {
        let (bit, sort) =
            (part.alone.0.trailing_zeros(), format!("{:?}", part.sort).to_lowercase());
        format!("{bit} | `{}` | {sort} | {}", part.name, part.meaning)
    });
    let requiring = Parts::TABLE.iter().filter(|part| part.requires != Parts::NONE);
    let requiring = requiring.map(|part| format!("`{}` | {}", part.name, names(part.requires)));
    table("Bit | Part | Sort | Is", rows) + "\n" + &table("Part | Requires", requiring)
}

fn names(parts: Parts) -> String {
    parts.names().collect::<Vec<_>>().join(", ")
}

fn standard() -> String {
    let row = |index: u8, name: &str, contract: Option<Contract>, meaning: &str| {
        format!("{index} | `{name}` | {} | {meaning}", names(contract.unwrap().parts))
    };
    let registers = REGISTERS
        .iter()
        .map(|it| row(it.index, it.name, Contract::of_register(it.index), it.meaning));
    let services = SERVICES
        .iter()
        .map(|it| row(it.index, it.name, Contract::of_service(it.index), it.meaning));
    table("Register | Name | Parts | Holds", registers)
        + "\n"
        + &table("SVC | Name | Parts | Does", services)
}

fn faults() -> String {
    let known = (1..).map(FaultCode).take_while(|code| code.describe() != FaultCode(0).describe());
    table("Code | Fault", known.map(|code| format!("{} | {}", code.0, code.describe())))
}

#[test]
fn the_format_page_has_the_tables_of_the_code() {
    let path = root().join("docs/formats.md");
    let page = fs::read_to_string(&path).unwrap();
    let tables = [
        ("features", features()),
        ("parts", parts()),
        ("instructions", instructions()),
        ("standard", standard()),
        ("faults", faults()),
    ];
    let current = tables.iter().fold(page.clone(), |page, (name, table)| {
        let marker = format!("<!-- {name} -->\n");
        let (before, rest) = page.split_once(&marker).unwrap();
        format!("{before}{marker}{table}{}", &rest[rest.find("<!-- end -->").unwrap()..])
    });
    if std::env::var_os("UPDATE").is_some() {
        fs::write(path, &current).unwrap();
    }
    assert!(page == current, "docs/formats.md was out of date; UPDATE=1 rewrites it");
}
