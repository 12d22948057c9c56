//! A session's inputs, each appended to one image and run on what the earlier ones left.

use smidge_bytecode::FaultCode;
use smidge_cli::simulator::{Ending, Setup, Simulator};
use smidge_compiler::{Context, Session, on_large_stack};

use crate::{options, shown, start};

struct Repl {
    context: Context,
    session: Session,
    simulator: Simulator,
}

impl Repl {
    fn on(board: &str, globals: usize, test: impl FnOnce(&mut Self) + Send) {
        on_large_stack(|| {
            let mut context = Context::new(options(board));
            let session = Session::new(&mut context, globals).unwrap();
            let mut simulator = start(session.image(), &context.options.board, Setup::default());
            assert_eq!(simulator.run().unwrap(), Ending::Finished(0));
            test(&mut Self { context, session, simulator });
        });
    }

    fn try_enter(&mut self, text: &str) -> Result<(String, Ending), String> {
        self.context.diagnostics.clear();
        let file = self.context.sources.add_text("input", text);
        let before = self.session.image().to_vec();
        let added = self.session.add(&mut self.context, file).map_err(|_| shown(&self.context))?;
        assert_eq!(self.session.image(), [before, added.bytes].concat());
        let printed = self.simulator.console().output().len();
        self.simulator.continue_at(self.session.image().to_vec(), added.start);
        let ending = self.simulator.run().unwrap();
        Ok((String::from_utf8_lossy(&self.simulator.console().output()[printed..]).into(), ending))
    }

    #[track_caller]
    fn prints(&mut self, text: &str, expected: &str) {
        assert_eq!(self.try_enter(text), Ok((expected.into(), Ending::Finished(0))), "{text}");
    }
}

#[test]
fn definitions_can_be_replaced_and_outlast_faults() {
    for board in ["uno", "microbit", "desktop"] {
        Repl::on(board, 32, |repl| {
            repl.prints("(define (twice x) (+ (once x) (once x)))", "");
            repl.prints("(define (once x) x) (define kept (list 1 2))", "");
            repl.prints("(display (twice 4))", "8");
            repl.prints("(define (once x) (* x 10))", "");
            assert_eq!(
                repl.try_enter("(car (twice 1))").unwrap().1,
                Ending::Fault(FaultCode::NOT_A_PAIR)
            );
            assert!(repl.try_enter("(car 1 2)").unwrap_err().contains("`car` takes 1 argument"));
            repl.prints("(display (twice (cadr kept)))", "40");
        });
    }
}

#[test]
fn an_uno_links_the_printer_only_when_an_input_needs_it() {
    Repl::on("uno", 32, |repl| {
        repl.prints("(define (show x) (display x) (newline))", "");
        repl.prints("(show 12)", "12\n");
        assert!(repl.session.image().len() < 150, "{} bytes", repl.session.image().len());
        repl.prints("(show (list 1 \"two\" 'three))", "(1 two three)\n");
        let linked = repl.session.image().len();
        repl.prints("(show (cons 1 2))", "(1 . 2)\n");
        assert!(repl.session.image().len() - linked <= 16);
    });
}

#[test]
fn the_library_keeps_its_state() {
    for board in ["microbit", "desktop"] {
        Repl::on(board, 64, |repl| {
            repl.prints("(define (greet) (display \"hello\"))", "");
            repl.prints("(define port (open-output-string))", "");
            repl.prints("(parameterize ((current-output-port port)) (greet))", "");
            repl.prints("(write (get-output-string port))", "\"hello\"");
            repl.prints("(define ring (list 1)) (set-cdr! ring ring)", "");
            repl.prints("(write ring)", "#0=(1 . #0#)");
        });
    }
}

#[test]
fn symbols_stay_unique() {
    for board in ["microbit", "desktop"] {
        Repl::on(board, 64, |repl| {
            repl.prints("(define early 'early)", "");
            repl.prints("(define made (string->symbol \"made\"))", "");
            repl.prints("(define late '(late made early))", "");
            repl.prints(
                "(display (map eq? late (list (string->symbol \"late\") made early)))",
                "(#t #t #t)",
            );
            repl.prints("(display (eq? early (string->symbol \"early\")))", "#t");
        });
    }
}

#[test]
fn a_full_session_refuses_an_input_and_goes_on() {
    Repl::on("uno", 3, |repl| {
        repl.prints("(define a 1) (define b 2)", "");
        assert!(repl.try_enter("(define c 3)").unwrap_err().contains("room for only 3 globals"));
        let long = format!("(set! a \"{}\")", "x".repeat(1000));
        assert!(repl.try_enter(&long).unwrap_err().contains("too large"));
        repl.prints("(set! a 5) (unless (= (+ a b) 7) (car a))", "");
    });
}
