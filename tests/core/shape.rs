//! Trees as they are compared. The fuzzer has this file too.

use serde_json::Value;

/// Without positions and the values of literals, which are compared by their spelling.
pub fn shape(tree: Value) -> Value {
    match tree {
        Value::Object(fields) => {
            let is_literal = fields.contains_key("raw");
            let kept = fields.into_iter().filter(|(key, _)| {
                !(matches!(key.as_str(), "span" | "spread" | "ctxt" | "cooked")
                    || is_literal && key == "value")
            });
            let mut node = Value::Object(kept.map(|(key, value)| (key, shape(value))).collect());
            // The printer has `1..p` for `1 .p`.
            if node["type"] == "NumericLiteral" {
                node["raw"] = node["raw"].as_str().map(|raw| raw.trim_end_matches('.')).into();
            }
            if node["type"] == "TemplateElement" {
                node["raw"] = node["raw"]
                    .as_str()
                    .map(|raw| raw.replace("\r\n", "\n").replace('\r', "\n"))
                    .into();
            }
            node
        }
        Value::Array(items) => {
            items.into_iter().filter(|item| item["type"] != "EmptyStatement").map(shape).collect()
        }
        other => other,
    }
}

/// The printer puts parentheses around an element that has comments before it.
pub fn without_parentheses_around_elements(tree: Value) -> Value {
    let is_element = |node: &Value| node["type"] == "JSXElement" || node["type"] == "JSXFragment";
    match tree {
        Value::Object(fields) => {
            let fields = fields
                .into_iter()
                .map(|(key, value)| (key, without_parentheses_around_elements(value)));
            let mut node = Value::Object(fields.collect());
            let is_around =
                node["type"] == "ParenthesisExpression" && is_element(&node["expression"]);
            if is_around { node["expression"].take() } else { node }
        }
        Value::Array(items) => items.into_iter().map(without_parentheses_around_elements).collect(),
        other => other,
    }
}
