//! Random loops over large integers and floats, in which variables are copied, stored and changed
//! by calls. A box that is used again while something still refers to it shows in what they print.

use fastrand::Rng;

const NAMES: [&str; 4] = ["a", "b", "c", "d"];
const CONSTANTS: [i32; 16] =
    [0, 1, 2, 3, 7, 10, 16, 60, 200, 255, 1023, 4129, 16_383, 16_384, 65_535, 1_000_003];

/// The program for `seed`, in BASIC or else in Scheme.
pub fn program(seed: u64, is_basic: bool) -> String {
    let mut writer = Writer { random: Rng::with_seed(seed), is_basic };
    if is_basic { writer.basic() } else { writer.scheme() }
}

struct Writer {
    random: Rng,
    is_basic: bool,
}

impl Writer {
    fn basic(&mut self) -> String {
        let body: Vec<_> = (0..self.random.usize(3..8)).map(|_| self.statement()).collect();
        format!(
            "Dim kept(4)\na = 16380 : b = -70000 : c = 5 : x = 0.5
            Sub Bump(n)\nc = c + n\nIf n > 99 Then Return Bump(n \\ 256) + 1\nReturn n\nEnd Sub
            Sub Run(d)\nFor i = 0 To 19\n{}\nNext\nReturn d\nEnd Sub
            Print Run(40000)\nPrint a\nPrint b\nPrint c\nPrint x * 8 \\ 1
            For i = 0 To 3\nPrint kept(i)\nNext",
            body.join("\n")
        )
    }

    /// Here `b` and `d` are the loop's own variables.
    fn scheme(&mut self) -> String {
        let body: Vec<_> = (0..self.random.usize(1..5)).map(|_| self.statement()).collect();
        let [b, d] = ["b", "d"].map(|name| self.next_value(name));
        format!(
            "(define kept (make-vector 4 0)) (define a 16380) (define c 5) (define x 0.5)
            (define (say n) (display n) (newline))
            (define (bump! n) (set! c (+ c n)) (if (> n 99) (+ (bump! (quotient n 256)) 1) n))
            (do ((i 0 (+ i 1)) (b -70000 {b}) (d a {d})) ((= i 20) (say b) (say d)) {})
            (say a) (say c) (say (exact (truncate (* x 8))))
            (do ((i 0 (+ i 1))) ((= i 4)) (say (vector-ref kept i)))",
            body.join(" ")
        )
    }

    fn statement(&mut self) -> String {
        let name =
            NAMES[if self.is_basic { self.random.usize(..4) } else { 2 * self.random.usize(..2) }];
        let (kind, slot) = (self.random.u8(..8), self.random.u8(..4));
        let value = self.next_value(name);
        match (kind, self.is_basic) {
            (0, true) => format!("kept({slot}) = {value}"),
            (0, false) => format!("(vector-set! kept {slot} {value})"),
            (1, true) => format!("x = x * 0.5 + ({value}) Mod 999 - x / 8"),
            (1, false) => format!("(set! x (- (+ (* x 0.5) (remainder {value} 999)) (/ x 8)))"),
            (2, true) => format!("If {} Then {name} = {value}", self.test()),
            (2, false) => format!("(when {} (set! {name} {value}))", self.test()),
            (_, true) => format!("{name} = {value}"),
            (_, false) => format!("(set! {name} {value})"),
        }
    }

    fn next_value(&mut self, name: &str) -> String {
        let depth = self.random.u8(..4);
        let value = self.number(depth);
        match self.random.u8(..4) {
            0 => self.apply("+", "+", name, &value),
            1 if !self.is_basic => format!("(if {} {name} {value})", self.test()),
            // Scheme's integers do not wrap.
            2 if !self.is_basic => format!("(remainder {value} 1000003)"),
            _ => value,
        }
    }

    fn test(&mut self) -> String {
        let relation = ["<", "<=", "=", ">", ">="][self.random.usize(..5)];
        let left = if self.random.u8(..6) == 0 { "x".into() } else { self.number(1) };
        let right = self.number(1);
        self.apply(relation, relation, &left, &right)
    }

    fn number(&mut self, depth: u8) -> String {
        let constant = CONSTANTS[self.random.usize(..CONSTANTS.len())];
        if depth == 0 {
            return match (self.random.u8(..16), self.is_basic) {
                (0..3, _) => constant.to_string(),
                (3, _) => "i".into(),
                (4, true) => "kept(i And 3)".into(),
                (4, false) => "(vector-ref kept (modulo i 4))".into(),
                (5, true) => format!("Bump({constant})"),
                (5, false) => format!("(bump! {constant})"),
                _ => NAMES[self.random.usize(..4)].into(),
            };
        }
        let (left, lower) = (self.number(depth - 1), self.random.u8(..depth));
        let (right, places) = (self.number(lower), self.random.i32(1..10));
        let divisor = constant.max(1).to_string();
        match self.random.u8(..12) {
            0 | 1 => self.apply("+", "+", &left, &right),
            2 => self.apply("-", "-", &left, &right),
            3 if self.is_basic => self.apply("*", "*", &left, &right),
            3 | 4 => self.apply("*", "*", &left, &(constant % 300).to_string()),
            5 => self.apply("\\", "quotient", &left, &divisor),
            6 => self.apply("Mod", "modulo", &left, &divisor),
            7 => self.apply("And", "bitwise-and", &left, &right),
            8 => self.apply("Or", "bitwise-ior", &left, &right),
            9 => self.apply("Xor", "bitwise-xor", &left, &right),
            10 => self.apply("Shl", "arithmetic-shift", &left, &places.to_string()),
            _ => self.apply("Shl", "arithmetic-shift", &left, &format!("-{places}")),
        }
    }

    fn apply(&self, basic: &str, scheme: &str, left: &str, right: &str) -> String {
        if self.is_basic {
            format!("({left} {basic} {right})")
        } else {
            format!("({scheme} {left} {right})")
        }
    }
}
