//! The server's answers, message by message.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};
use smidge_tests::command::{Scratch, assert_contains, example};

struct Editor {
    scratch: Scratch,
    server: Child,
    replies: BufReader<ChildStdout>,
    /// The address of the file that was opened last.
    uri: String,
}

impl Editor {
    fn in_folder(scratch: Scratch) -> Self {
        let mut command = scratch.command();
        command.arg("lsp").env("XDG_CACHE_HOME", scratch.path("cache")).stderr(Stdio::null());
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Self { scratch, server, replies, uri: String::new() };
        editor.request("initialize", json!({"capabilities": {}}));
        editor
    }

    fn with(name: &str, text: &str) -> Self {
        let mut editor = Self::in_folder(Scratch::new());
        editor.open(name, text);
        editor
    }

    fn send(&mut self, body: &str) {
        let input = self.server.stdin.as_mut().unwrap();
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let mut header = String::new();
            while !header.ends_with("\r\n\r\n") {
                assert_ne!(self.replies.read_line(&mut header).unwrap(), 0, "the server ended");
            }
            let mut body = vec![0; header.split_whitespace().nth(1).unwrap().parse().unwrap()];
            self.replies.read_exact(&mut body).unwrap();
            let message = serde_json::from_slice(&body).unwrap();
            if is_wanted(&message) {
                return message;
            }
        }
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(&json!({"id": 1, "method": method, "params": params}).to_string());
        self.receive(|message| message["id"] == 1)
    }

    /// Opens a file, and gives its diagnostics.
    fn open(&mut self, name: &str, text: &str) -> Value {
        self.uri = format!("file://{}", self.scratch.path(name).display()).replace(' ', "%20");
        let item = json!({"uri": self.uri, "languageId": "", "version": 1, "text": text});
        let told = json!({"method": "textDocument/didOpen", "params": {"textDocument": item}});
        self.send(&told.to_string());
        let uri = self.uri.clone();
        let is_wanted = |it: &Value| it["params"]["uri"] == uri && it["params"]["version"] == 1;
        self.receive(is_wanted)["params"]["diagnostics"].take()
    }

    fn ask(&mut self, method: &str, line: usize, character: usize) -> Value {
        let position = json!({"line": line, "character": character});
        let params = json!({"textDocument": {"uri": self.uri}, "position": position});
        let mut reply = self.request(&format!("textDocument/{method}"), params);
        assert_eq!(reply["error"], Value::Null);
        reply["result"].take()
    }

    fn hover(&mut self, line: usize, character: usize) -> String {
        self.ask("hover", line, character)["contents"]["value"].as_str().unwrap_or("").into()
    }

    fn completions(&mut self, line: usize, character: usize) -> Vec<String> {
        let items = self.ask("completion", line, character);
        items.as_array().unwrap().iter().map(|it| it["label"].as_str().unwrap().into()).collect()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        let _ = self.server.wait();
    }
}

#[test]
fn columns_count_utf16_whatever_ends_the_lines() {
    let mut editor = Editor::in_folder(Scratch::new());
    let found = editor.open("a b.scm", "(define n 1)\r\n(list \"é😀\" oops n)\r\n");
    let range = json!({"start": {"line": 1, "character": 12}, "end": {"line": 1, "character": 16}});
    assert_eq!(found[0]["range"], range);
    assert_eq!(editor.ask("definition", 1, 17)["range"]["start"]["character"], 8);
}

#[test]
fn a_half_typed_form_has_its_locals_and_the_definitions_after_it() {
    let text = "(if)\n(define (f width)\n  (let ((height 2))\n    (+ \n(define (later other) 1)\n";
    let names = Editor::with("a.scm", text).completions(3, 7);
    assert_eq!(names[..2], ["height", "width"]);
    assert!(names.contains(&"later".into()) && !names.contains(&"other".into()));
}

#[test]
fn a_local_hides_a_built_in_name_and_a_comment_has_no_completions() {
    let mut editor = Editor::with("a.scm", "(define (f car) car)\n(car '(1)) ; ca\n");
    assert_contains(&editor.hover(0, 17), &["(define (f car) car)"]);
    assert_contains(&editor.hover(1, 2), &["(car pair)"]);
    assert!(editor.completions(1, 15).is_empty());
}

#[test]
fn a_definition_may_be_a_macro_or_lie_in_a_built_in_library() {
    let text = "(define-syntax one (syntax-rules () ((_) 1)))\n(filter odd? (list (one)))\n";
    let mut editor = Editor::with("a.scm", text);
    assert_eq!(editor.ask("definition", 1, 21)["range"]["start"]["character"], 15);
    let place = editor.ask("definition", 1, 2);
    let library = std::fs::read_to_string(&place["uri"].as_str().unwrap()["file://".len()..]);
    let line = place["range"]["start"]["line"].as_u64().unwrap() as usize;
    assert_contains(library.unwrap().lines().nth(line).unwrap(), &["(define (filter "]);
}

#[test]
fn the_projects_board_gives_its_own_names_in_both_languages() {
    let scratch = Scratch::with("smidge.toml", "board = \"oven.toml\"\n");
    let register = "[[register]]\nname = \"$heat\"\nread = true\ndescription = \"In degrees.\"\n";
    let service = "[[svc]]\nname = \"sound-alarm\"\narity = 1\ntakes = [\"integer\"]\n";
    scratch.write("oven.toml", format!("base = \"uno\"\n{register}{service}"));
    let mut editor = Editor::in_folder(scratch);
    assert_eq!(editor.open("a.scm", "(sound-alarm $heat)\n"), json!([]));
    assert_contains(&editor.hover(0, 15), &["In degrees.", "only read"]);
    assert_contains(&editor.hover(0, 3), &["(sound-alarm integer)"]);
    assert_eq!(editor.open("a.bas", "SoundAlarm $HEAT\nPrint Left$(\"ab\", 1)\n"), json!([]));
    assert_contains(&editor.hover(0, 13), &["In degrees."]);
    assert_contains(&editor.hover(0, 3), &["SoundAlarm(integer)"]);
    assert_contains(&editor.hover(1, 8), &["Left$("]);
}

#[test]
fn a_part_of_the_projects_program_is_checked_with_the_rest() {
    let scratch = Scratch::with("smidge.toml", "board = \"uno\"\nprogram = \"main.scm\"\n");
    scratch.write("main.scm", "(define pin 3)\n(include \"part.scm\")\n");
    scratch.write("part.scm", "");
    let mut editor = Editor::in_folder(scratch);
    let found = editor.open("part.scm", "(display pin)\n(display unsaved)\n");
    assert_eq!(found.as_array().unwrap().len(), 1);
    assert_contains(found[0]["message"].as_str().unwrap(), &["`unsaved`"]);
    assert_contains(editor.ask("definition", 0, 10)["uri"].as_str().unwrap(), &["main.scm"]);
}

#[test]
fn a_program_that_is_too_large_and_a_broken_project_are_errors() {
    let mut editor = Editor::in_folder(Scratch::with("smidge.toml", "board = \"tiny.toml\"\n"));
    let found = editor.open("a.scm", "(display 1)\n");
    assert_contains(found[0]["message"].as_str().unwrap(), &["smidge.toml"]);
    editor.scratch.write("tiny.toml", "base = \"uno\"\nimage = 30\n");
    let found = editor.open("b.bas", "Print \"far more than thirty bytes of text to store\"\n");
    assert_contains(found[0]["message"].as_str().unwrap(), &["too large"]);
}

#[test]
fn malformed_messages_leave_the_server_working() {
    let mut editor = Editor::with("a.scm", "(car '(1))\n");
    for body in ["{", "[]", "{\"method\": \"textDocument/didOpen\", \"params\": 3}"] {
        editor.send(body);
    }
    assert_eq!(editor.request("textDocument/hover", json!(7))["error"]["code"], -32602);
    assert_eq!(editor.request("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(editor.hover(900, 900), "");
    assert_contains(&editor.hover(0, 2), &["(car pair)"]);
}

#[test]
fn a_program_can_be_asked_about_wherever_it_is_cut_short() {
    for name in ["thermostat.bas", "logger.scm"] {
        let (text, mut editor) = (example(name), Editor::in_folder(Scratch::new()));
        for end in (1..text.len()).step_by(61) {
            let typed = &text[..text.floor_char_boundary(end)];
            editor.open(name, typed);
            for method in ["completion", "hover", "definition"] {
                editor.ask(method, typed.matches('\n').count(), 200);
            }
        }
    }
}
