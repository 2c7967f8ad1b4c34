//! The statements, loops and closures of one function, and how it uses `self`.

use std::str::FromStr;

use proc_macro2::{Span, TokenStream, TokenTree};
use region_report::{Place, SourceFile};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};

use super::outline::Function;
use super::{Items, written};
use crate::parser_thread::on_parser_thread;

/// In each list, what is within something comes after it.
#[derive(Debug, Default)]
pub(crate) struct Code {
    pub(crate) statements: Vec<Statement>,
    pub(crate) loops: Vec<Loop>,
    pub(crate) closures: Vec<Closure>,
    pub(crate) calls: Vec<Call>,
    /// The two sides of each `=` that is no `let`.
    pub(crate) assignments: Vec<(Place, Place)>,
    /// The parts of expressions that may run more or less often than the whole, other than blocks.
    conditional: Vec<Place>,
    /// Each `self.NAME`, with the field's name.
    pub(crate) self_fields: Vec<(String, Place)>,
    /// Whether it uses `self` in any other way.
    pub(crate) uses_all_of_self: bool,
    pub(crate) has_unsafe_block: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub(crate) place: Place,
    /// The block that it stands in, with its braces.
    pub(crate) block: Place,
    /// For a `let`, its pattern and its value.
    pub(crate) binding: Option<(Place, Option<Place>)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Loop {
    pub(crate) place: Place,
    /// `for`, `while` or `loop`.
    pub(crate) keyword: Place,
    pub(crate) body: Place,
}

/// A closure or an `async` block.
#[derive(Clone, Debug)]
pub(crate) struct Closure {
    pub(crate) place: Place,
    /// All before its body.
    pub(crate) head: Place,
    /// Where a `move` would go, if it has none.
    pub(crate) room_for_move: Option<Place>,
    /// The parameters that have no written type.
    pub(crate) untyped: Vec<Place>,
}

/// A call, or an indexing, whose index is its argument.
#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub(crate) place: Place,
    /// The method's name, the function's path, or the brackets.
    pub(crate) name: Place,
    pub(crate) receiver: Option<Place>,
    pub(crate) arguments: Vec<Place>,
    pub(crate) is_indexing: bool,
}

impl Code {
    /// A body that does not parse has nothing in it, and may use all of `self`.
    pub(crate) fn of(items: &Items, function: &Function) -> Code {
        let unknown = || Code { uses_all_of_self: true, ..Code::default() };
        let (Some(body), Some(source)) = (&function.body, items.sources.get(&function.place.file)) else {
            return unknown();
        };
        // Blank lines and spaces before the text give its tokens their places in the file.
        let padding = "\n".repeat(body.line as usize - 1) + &" ".repeat(body.column as usize - 1);
        let text = padding + source.file.text_at(body).unwrap_or_default();
        let read = || {
            let tokens = TokenStream::from_str(&text).ok()?;
            let mut reader = Reader { file: &source.file, code: Code::default() };
            reader.visit_block(&syn::parse2(tokens.clone()).ok()?);
            reader.add_uses_of_self(tokens);
            Some(reader.code)
        };
        on_parser_thread(read).unwrap_or_else(unknown)
    }

    /// The statements that `place` lies in, from the innermost outwards.
    pub(crate) fn statements_around<'c>(&'c self, place: &Place) -> impl Iterator<Item = &'c Statement> + use<'c> {
        let place = place.clone();
        self.statements.iter().rev().filter(move |statement| statement.place.contains(&place))
    }

    /// The pattern and the value of the `let` whose pattern starts with the variable at `declared`.
    pub(crate) fn binding_of(&self, declared: &Place) -> Option<&(Place, Option<Place>)> {
        let binding = self.statements_around(declared).next()?.binding.as_ref()?;
        (binding.0.start() == declared.start()).then_some(binding)
    }

    /// The loops that `place` lies in, from the innermost outwards.
    pub(crate) fn loops_around<'c>(&'c self, place: &Place) -> impl Iterator<Item = &'c Loop> + use<'c> {
        let place = place.clone();
        self.loops.iter().rev().filter(move |around| around.place.contains(&place))
    }

    /// Whether `place` is worked out exactly once whenever `statement`, the innermost around it, is.
    pub(crate) fn runs_once_in(&self, statement: &Statement, place: &Place) -> bool {
        !self.conditional.iter().any(|part| statement.place.contains(part) && part.contains(place))
    }

    /// The innermost closure that starts at `place`, or that it lies in.
    pub(crate) fn closure_at(&self, place: &Place) -> Option<&Closure> {
        self.closures.iter().rfind(|closure| closure.place.contains(place))
    }
}

struct Reader<'f> {
    file: &'f SourceFile,
    code: Code,
}

impl Reader<'_> {
    fn place(&self, syntax: &impl Spanned) -> Place {
        written::place(self.file, syntax.span())
    }

    fn add_loop(&mut self, whole: &syn::Expr, keyword: Span, body: &syn::Block) {
        let (place, keyword) = (self.place(whole), written::place(self.file, keyword));
        let body = written::place(self.file, body.brace_token.span.join());
        self.code.loops.push(Loop { place, keyword, body });
    }

    fn add_closure(&mut self, whole: &syn::Expr, head_end: Span, room_for_move: Option<Span>, untyped: Vec<Place>) {
        let (place, head_end) = (self.place(whole), written::place(self.file, head_end));
        let head = Place { end_line: head_end.end_line, end_column: head_end.end_column, ..place.clone() };
        let room_for_move = room_for_move.map(|next| written::place(self.file, next));
        self.code.closures.push(Closure { place, head, room_for_move, untyped });
    }

    fn add_call<'e>(
        &mut self,
        whole: &syn::Expr,
        name: Place,
        receiver: Option<&syn::Expr>,
        arguments: impl IntoIterator<Item = &'e syn::Expr>,
    ) {
        let arguments = arguments.into_iter().map(|argument| self.place(argument)).collect();
        self.code.calls.push(Call {
            place: self.place(whole),
            name,
            receiver: receiver.map(|it| self.place(it)),
            arguments,
            is_indexing: matches!(whole, syn::Expr::Index(_)),
        });
    }

    /// This goes by tokens, so that it sees into the calls of macros.
    fn add_uses_of_self(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => self.add_uses_of_self(group.stream()),
                TokenTree::Literal(text) if text.to_string().contains("{self") => self.code.uses_all_of_self = true,
                TokenTree::Ident(word) if word == "self" => {
                    let is_called = match tokens.get(index + 3) {
                        Some(TokenTree::Group(group)) => group.delimiter() == proc_macro2::Delimiter::Parenthesis,
                        Some(TokenTree::Punct(mark)) => mark.as_char() == ':',
                        _ => false,
                    };
                    match (tokens.get(index + 1), tokens.get(index + 2)) {
                        (Some(TokenTree::Punct(dot)), Some(field)) if dot.as_char() == '.' && !is_called => {
                            let span = word.span().join(field.span()).unwrap_or(word.span());
                            self.code.self_fields.push((field.to_string(), written::place(self.file, span)));
                        }
                        _ => self.code.uses_all_of_self = true,
                    }
                }
                _ => {}
            }
        }
    }
}

impl Visit<'_> for Reader<'_> {
    fn visit_item(&mut self, _has_code_of_its_own: &syn::Item) {}

    fn visit_block(&mut self, block: &syn::Block) {
        let whole = written::place(self.file, block.brace_token.span.join());
        for statement in &block.stmts {
            let binding = match statement {
                syn::Stmt::Local(local) => {
                    Some((self.place(&local.pat), local.init.as_ref().map(|init| self.place(&init.expr))))
                }
                _ => None,
            };
            self.code.statements.push(Statement { place: self.place(statement), block: whole.clone(), binding });
            self.visit_stmt(statement);
        }
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.code.conditional.push(self.place(arm));
        visit::visit_arm(self, arm);
    }

    fn visit_expr(&mut self, whole: &syn::Expr) {
        let conditional = match whole {
            syn::Expr::Binary(it) if matches!(it.op, syn::BinOp::And(_) | syn::BinOp::Or(_)) => Some(&it.right),
            syn::Expr::If(it) => it.else_branch.as_ref().map(|(_, otherwise)| otherwise),
            syn::Expr::While(it) => Some(&it.cond),
            syn::Expr::Closure(it) => Some(&it.body),
            _ => None,
        };
        if let Some(part) = conditional {
            self.code.conditional.push(self.place(part));
        }
        match whole {
            syn::Expr::ForLoop(it) => self.add_loop(whole, it.for_token.span, &it.body),
            syn::Expr::While(it) => self.add_loop(whole, it.while_token.span, &it.body),
            syn::Expr::Loop(it) => self.add_loop(whole, it.loop_token.span, &it.body),
            syn::Expr::Closure(it) => {
                let untyped = it.inputs.iter().filter(|input| !matches!(input, syn::Pat::Type(_)));
                let untyped = untyped.map(|input| self.place(input)).collect();
                self.add_closure(whole, it.or2_token.span, it.capture.is_none().then_some(it.or1_token.span), untyped);
            }
            syn::Expr::Async(it) => {
                let head_end = it.capture.as_ref().map_or(it.async_token.span, |capture| capture.span);
                self.add_closure(
                    whole,
                    head_end,
                    it.capture.is_none().then(|| it.block.brace_token.span.open()),
                    Vec::new(),
                );
            }
            syn::Expr::MethodCall(it) => self.add_call(whole, self.place(&it.method), Some(&it.receiver), &it.args),
            syn::Expr::Index(it) => {
                let brackets = written::place(self.file, it.bracket_token.span.join());
                self.add_call(whole, brackets, Some(&it.expr), [&*it.index]);
            }
            syn::Expr::Assign(it) => self.code.assignments.push((self.place(&it.left), self.place(&it.right))),
            syn::Expr::Unsafe(_) => self.code.has_unsafe_block = true,
            syn::Expr::Call(it) => self.add_call(whole, self.place(&it.func), None, &it.args),
            _ => {}
        }
        visit::visit_expr(self, whole);
    }
}
