//! Small programs for measuring costs: each statement by itself, and then in random company.

use fastrand::Rng;

const FRAME: &str = include_str!("kernel.scm");
const STATEMENTS: &str = include_str!("statements.txt");

/// A program that prints a line before its work and one after.
pub struct Kernel {
    pub source: String,
    pub in_place: bool,
}

pub fn all(is_avr: bool) -> Vec<Kernel> {
    let lines = STATEMENTS.lines().filter(|line| !line.starts_with('#'));
    let lines = lines.filter(|line| is_avr || !line.starts_with("avr "));
    let statements: Vec<_> = lines.map(|line| line.trim_start_matches("avr ")).collect();
    // The others cost so much that they would hide their company.
    let light = &statements[..statements.iter().position(|it| it.contains("(apply")).unwrap()];
    let mut random = Rng::with_seed(1);
    let mut kernels = Vec::new();
    for (index, statement) in statements.iter().enumerate() {
        kernels.push(kernel(&[statement; 3].map(|it| *it), false, &mut random));
        let company = [statement, light[random.usize(..light.len())], light[random.usize(..47)]];
        kernels.push(kernel(&company, is_avr && index % 3 == 0, &mut random));
    }
    kernels
}

fn kernel(statements: &[&str], in_place: bool, random: &mut Rng) -> Kernel {
    let body: Vec<_> = statements.iter().map(|statement| fill_in(statement, random)).collect();
    let body = body.join("\n");
    // At this speed nothing waits for the UART.
    let prints = body.contains("display") || body.contains("serial-write");
    let setup = match body.contains("thread-yield!") {
        true => "(spawn (lambda () (do ((i 0 (+ i 1))) ((= i 200)) (thread-yield!))))",
        false if prints => "(serial-begin 1000000)",
        false => "",
    };
    let rounds = if body.contains("(do ") { "40" } else { "100" };
    let source =
        FRAME.replace("SETUP", setup).replace("ROUNDS", rounds).replace("STATEMENTS", &body);
    Kernel { source, in_place }
}

/// `statement` with a choice for each of its placeholders. One that is assigned stays the same.
fn fill_in(statement: &str, random: &mut Rng) -> String {
    let is_global = random.bool();
    let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
    let mut filled = String::new();
    for piece in statement.split_inclusive([' ', '(', ')']) {
        let word = piece.trim_end_matches([' ', '(', ')']);
        filled += match word {
            "N" => pick(&["i", "i", "small", "count"]),
            "W" => pick(&["large", "total"]),
            "F" => pick(&["real", "level"]),
            "K" => pick(&["3", "7", "10", "60", "100"]),
            "P" => pick(&["2", "8", "16", "64"]),
            "n" => ["small", "count"][usize::from(is_global)],
            "w" => ["large", "total"][usize::from(is_global)],
            "f" => ["real", "level"][usize::from(is_global)],
            _ => word,
        };
        filled += &piece[word.len()..];
    }
    filled
}
