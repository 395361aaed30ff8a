//! An XML document as a flat list of elements, each followed by its descendants.
//!
//! Nothing here recurses, fetches or expands: a DTD is passed over, and an entity that it defines is
//! refused. Prefixes are dropped, since exporters differ in which names get one.

use std::borrow::Cow;

use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;

use crate::error::{Fault, Parsed, line_of, offset_in, shown};
use crate::limits;

/// Elements that only hold prose or drawings, and are dropped with all that is in them.
const DROPPED: [&str; 5] =
    ["notes", "annotation", "listOfLayouts", "nodevisualsetting", "edgevisualsetting"];

pub(super) struct Document<'a> {
    text: &'a str,
    elements: Vec<Stored>,
}

/// Ten million of these may be held, so each is kept small.
struct Stored {
    /// From after `<` to before `>` or `/>`.
    tag: Span,
    /// The local name.
    name: Span,
    /// What stands between the tags, if that is no element.
    content: Span,
    /// The index after the last descendant.
    end: u32,
}

/// A slice of the text. Decoding at most triples [`limits::FILE_BYTES`], so its bounds fit.
#[derive(Clone, Copy)]
struct Span(u32, u32);

impl Span {
    fn new(text: &str, slice: &str) -> Self {
        let start = offset_in(text, slice).expect("a slice of the text");
        Self(start as u32, (start + slice.len()) as u32)
    }

    fn of(self, text: &str) -> &str {
        &text[self.0 as usize..self.1 as usize]
    }
}

impl<'a> Document<'a> {
    pub(super) fn parse(text: &'a str) -> Parsed<'a, Self> {
        let text = text.trim_start_matches('\u{feff}');
        let mut reader = quick_xml::Reader::from_str(text);
        let from = |offset: u64| &text[text.floor_char_boundary(offset as usize)..];
        let mut elements: Vec<Stored> = Vec::new();
        // The open elements with where their content starts, and how many more are being dropped.
        let (mut open, mut dropping): (Vec<(usize, &str)>, usize) = (Vec::new(), 0);
        loop {
            let here = from(reader.buffer_position());
            let event = reader
                .read_event()
                .map_err(|error| malformed(from(reader.error_position()), error))?;
            match &event {
                Event::Start(start) | Event::Empty(start) => {
                    let opens = matches!(event, Event::Start(_));
                    if open.len() + dropping >= limits::NESTING {
                        return Err(Fault::limit(here, limits::NESTING, "levels of nesting"));
                    }
                    let tag = &here[1..=start.len()];
                    let name = &tag[..start.name().into_inner().len()];
                    let name = name.rsplit(':').next().unwrap_or(name);
                    if open.is_empty() && !elements.is_empty() {
                        return Err(malformed(here, "a second root element"));
                    } else if dropping > 0 || !open.is_empty() && DROPPED.contains(&name) {
                        dropping += usize::from(opens);
                        continue;
                    } else if elements.len() >= limits::OPERATIONS {
                        return Err(Fault::limit(here, limits::OPERATIONS, "XML elements"));
                    }
                    start
                        .attributes()
                        .try_for_each(|a| a.map(drop))
                        .map_err(|e| malformed(tag, e))?;
                    open.extend(opens.then(|| (elements.len(), from(reader.buffer_position()))));
                    elements.push(Stored {
                        tag: Span::new(text, tag),
                        name: Span::new(text, name),
                        content: Span::new(text, &tag[..0]),
                        end: elements.len() as u32 + 1,
                    });
                }
                Event::End(_) if dropping > 0 => dropping -= 1,
                Event::End(_) => {
                    let (index, content) =
                        open.pop().ok_or_else(|| malformed(here, "nothing is open"))?;
                    elements[index].end = elements.len() as u32;
                    if elements.len() == index + 1 {
                        elements[index].content =
                            Span::new(text, &content[..content.len() - here.len()]);
                    }
                }
                Event::GeneralRef(name)
                    if dropping == 0
                        && !name.is_char_ref()
                        && resolve_xml_entity(name).is_none() =>
                {
                    let why = format!(
                        "the entity {} is not expanded; write out what it stands for",
                        shown(name)
                    );
                    return Err(Fault::unsupported(here, why));
                }
                Event::Eof => break,
                _ => {}
            }
        }
        match open.last() {
            Some(&(index, _)) => {
                Err(malformed(elements[index].tag.of(text), "the file ends inside this element"))
            }
            None if elements.is_empty() => Err(malformed(text, "there is no element")),
            None => Ok(Self { text, elements }),
        }
    }

    pub(super) fn root(&self) -> Element<'_, 'a> {
        Element { document: self, index: 0 }
    }
}

fn malformed(at: &str, why: impl std::fmt::Display) -> Fault<'_> {
    let why: String = why.to_string().chars().take(200).collect();
    Fault::invalid(at, format!("malformed XML: {why}"))
}

#[derive(Clone, Copy)]
pub(super) struct Element<'d, 'a> {
    document: &'d Document<'a>,
    index: usize,
}

/// The value of an attribute, and where it stands.
pub(super) struct Value<'a> {
    pub(super) at: &'a str,
    pub(super) text: Cow<'a, str>,
}

impl<'d, 'a> Element<'d, 'a> {
    fn stored(self) -> &'d Stored {
        &self.document.elements[self.index]
    }

    fn end(self) -> usize {
        self.stored().end as usize
    }

    /// The local name, which is also where errors point.
    pub(super) fn name(self) -> &'a str {
        self.stored().name.of(self.document.text)
    }

    pub(super) fn children(self) -> impl Iterator<Item = Self> + Clone {
        let within = move |index| (index < self.end()).then_some(Self { index, ..self });
        std::iter::successors(within(self.index + 1), move |child| within(child.end()))
    }

    pub(super) fn all(self, name: &'static str) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| child.name() == name)
    }

    /// Everything inside, last first, so that each element comes after its children.
    pub(super) fn descendants_upwards(self) -> impl Iterator<Item = Self> {
        (self.index + 1..self.end()).rev().map(move |index| Self { index, ..self })
    }

    /// The text inside, without blanks around it.
    pub(super) fn content(self) -> Parsed<'a, Value<'a>> {
        Value::new(self.stored().content.of(self.document.text))
    }

    pub(super) fn get(self, name: &str) -> Parsed<'a, Option<Value<'a>>> {
        let tag = self.stored().tag.of(self.document.text);
        let mut attributes = Attributes::new(tag, tag.bytes().take_while(|&b| b > b' ').count());
        let found = attributes.with_checks(false).flatten().find(|attribute| {
            attribute.key.local_name().into_inner() == name
                && attribute.key.as_namespace_binding().is_none()
        });
        match found.map(|attribute| attribute.value) {
            Some(Cow::Borrowed(raw)) => Value::new(raw).map(Some),
            _ => Ok(None),
        }
    }

    pub(super) fn required(self, name: &str) -> Parsed<'a, Value<'a>> {
        let why = || format!("{} needs the attribute `{name}`", shown(self.name()));
        let value = self.get(name)?.filter(|value| !value.text.is_empty());
        value.ok_or_else(|| Fault::invalid(self.name(), why()))
    }

    pub(super) fn level(self, name: &str) -> Parsed<'a, Option<u32>> {
        self.get(name)?.map(|value| value.level()).transpose()
    }

    pub(super) fn flag(self, name: &str) -> Parsed<'a, Option<bool>> {
        let parse = |value: Value<'a>| {
            crate::syntax::constant(&value.text)
                .ok_or_else(|| Fault::invalid(value.at, "expected `true` or `false`"))
        };
        self.get(name)?.map(parse).transpose()
    }

    /// The error for `what`, which `earlier` already gave.
    pub(super) fn repeats(self, earlier: Self, what: &str) -> Fault<'a> {
        let [first, second] = [earlier, self].map(|at| line_of(self.document.text, at.name()));
        Fault::invalid(
            self.name(),
            format!("{what} is given twice, on lines {first} and {second}; keep one"),
        )
    }
}

impl<'a> Value<'a> {
    fn new(raw: &'a str) -> Parsed<'a, Self> {
        let at = raw.trim();
        Ok(Self { at, text: unescape(at).map_err(|error| malformed(at, error))? })
    }

    pub(super) fn level(&self) -> Parsed<'a, u32> {
        let why = || format!("expected a level, found {}", shown(&self.text));
        self.text.parse().map_err(|_| Fault::invalid(self.at, why()))
    }
}
