//! The page of a rule, as a popover that opens without scripts.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};

use crate::finding::Rule;

pub fn button(rule: Rule) -> String {
    format!(r#"<button type="button" popovertarget="{rule}">{rule}</button>"#)
}

pub fn dialog(rule: Rule) -> String {
    let mut markup = format!(
        "<aside id=\"{rule}\" aria-label=\"{rule}\" popover><button type=\"button\" \
         popovertarget=\"{rule}\" popovertargetaction=\"hide\" autofocus>Close</button>"
    );
    let events = Parser::new_ext(rule.page(), Options::ENABLE_TABLES);
    let events = events.filter_map(|event| match event {
        // A word in angle brackets is part of the text, and a link would lead out of the report.
        Event::Html(text) | Event::InlineHtml(text) => Some(Event::Text(text)),
        Event::Start(Tag::Link { .. }) | Event::End(TagEnd::Link) => None,
        event => Some(event),
    });
    html::push_html(&mut markup, events);
    markup + "</aside>\n"
}
