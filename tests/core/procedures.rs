//! Compile-time code, with a script in place of JavaScript.

use std::cell::RefCell;

use serde_json::{Value, json};
use sweet_rs::protocol::{Answer, Incoming, Query, Reply, Request};
use sweet_rs::{Host, ModuleCache, Outcome};

use crate::support::{code, errors, job};

type Ask<'a> = &'a mut dyn FnMut(Value) -> Result<Value, String>;

/// Speaks the protocol's JSON: the script gets each request, may ask, and gives the reply.
struct Scripted<Script> {
    script: Script,
    requests: RefCell<Vec<Value>>,
}

impl<Script: Fn(&Value, Ask) -> Value> Host for Scripted<Script> {
    fn resolve(&self, _: &str, _: &str) -> Option<String> {
        None
    }

    fn read(&self, _: &str, _: Option<usize>) -> Option<String> {
        None
    }

    fn call(&self, request: &Request, serve: &mut dyn FnMut(Query) -> Answer) -> Reply {
        let request: Value = serde_json::from_str(&request.to_json()).expect("it is JSON");
        self.requests.borrow_mut().push(request.clone());
        let reply =
            (self.script)(&request, &mut |query| match Incoming::from_json(&query.to_string()) {
                Incoming::Query(query) => {
                    Ok(serde_json::from_str(serve(query)?.into_json().get()).expect("it is JSON"))
                }
                Incoming::Reply(_) => panic!("{query} is no query"),
            });
        match Incoming::from_json(&reply.to_string()) {
            Incoming::Reply(reply) => reply,
            Incoming::Query(_) => panic!("{reply} is no reply"),
        }
    }
}

fn run(source: &str, script: impl Fn(&Value, Ask) -> Value) -> (Outcome, Vec<Value>) {
    let host = Scripted { script, requests: RefCell::default() };
    let outcome = sweet_rs::run(
        job("/main.js"),
        source.to_owned(),
        Vec::new(),
        &host,
        &ModuleCache::default(),
    );
    (outcome, host.requests.into_inner())
}

fn tokens(tokens: Value) -> Value {
    json!({ "type": "tokens", "tokens": tokens })
}

fn bound(request: &Value, variable: &str) -> Value {
    request["bindings"][variable]["tokens"].clone()
}

/// A context of -1 is the user's, as a template has it.
fn name(text: &str, context: i32) -> Value {
    json!([0, text, 2, context, 0, 0, 0])
}

#[test]
fn a_procedure_is_described_once_with_its_macros_expanded() {
    let (outcome, requests) = run(
        "macro two { rule {} => { 2 } }
         macro m { case { _ ($x) } => { return two; } }
         f(m(a), m(b));",
        |request, _| tokens(bound(request, "$x")),
    );
    assert_eq!(code(outcome), "f(a, b);");
    let described: Vec<_> =
        requests.iter().map(|request| request["define"]["code"].as_str()).collect();
    assert_eq!(described, [Some("return 2;\n"), None]);
}

#[test]
fn only_the_tokens_of_a_template_are_marked() {
    let (outcome, _) =
        run("macro m { case { _ } => {} } let a = 1; { let a = 2; f(m) }", |_, _| {
            tokens(json!([name("a", -1), [2, "+", 2, 0, 0, 0, 0], name("a", 0)]))
        });
    assert_eq!(code(outcome), "let a = 1; { let a$1 = 2; f(a + a$1); }");
}

#[test]
fn a_condition_decides_between_rules() {
    let (outcome, _) = run(
        "macro m { rule { $x } where (small) => { 'small' } rule { $x } => { 'large' } } f(m 1, m 100)",
        |request, _| json!({ "type": "value", "value": bound(request, "$x")[0][1] == "1" }),
    );
    assert_eq!(code(outcome), "f('small', 'large');");
}

#[test]
fn a_transformer_takes_what_the_core_parses_for_it() {
    let (outcome, _) = run("syntax m = transformer; f(m a + b, c)", |request, ask| {
        let query = json!({ "type": "parse", "cursor": request["cursor"], "class": "expr" });
        let parsed = ask(query).expect("an expression follows");
        assert_eq!(parsed["node"], "BinaryExpression");
        let negated = json!([[2, "-", 0, 0, 0, 0, 0], parsed["tokens"][0]]);
        json!({ "type": "tokens", "tokens": negated, "cursor": parsed["cursor"] })
    });
    assert_eq!(code(outcome), "f(-(a + b), c);");
}

#[test]
fn a_query_may_lead_to_another_request() {
    let source =
        "macro inner { case { _ } => {} } macro outer { case { _ ($x) } => {} } f(outer(inner))";
    let (outcome, requests) = run(source, |request, ask| match bound(request, "$x") {
        Value::Null => tokens(json!([name("deep", 0)])),
        argument => {
            tokens(ask(json!({ "type": "expand", "tokens": argument })).expect("it expands"))
        }
    });
    assert_eq!((code(outcome), requests.len()), ("f(deep);".to_owned(), 2));
}

#[test]
fn an_error_points_at_the_syntax_that_it_names() {
    let (outcome, _) = run(
        "macro m { case { _ ($x $y) } => {} }\nm(good bad)",
        |request, _| json!({ "type": "error", "message": "not this one", "at": bound(request, "$y")[0] }),
    );
    assert_eq!(errors(&outcome), ["2:8 not this one"]);
}

#[test]
fn text_that_a_macro_makes_stays_one_token() {
    let (outcome, _) =
        run("macro m { case { _ } => {} }\nm", |_, _| tokens(json!([name("a; evil()", 0)])));
    assert_eq!(errors(&outcome), ["2:1 m: `a; evil()` is not a valid name"]);
}
