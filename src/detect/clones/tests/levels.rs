//! Which copies are errors, and why the others are notes.

use super::{check, check_with, scan};
use crate::detect::clones::{CloneOptions, Level, Reason};

const SETTLE: &str = include_str!("samples/settle.js.txt");

/// The reason for adding `original` again, with these words replaced. `None` for an error.
fn reason(extension: &str, original: &str, replacements: &[(&str, &str)]) -> Option<Reason> {
    let copy = replacements
        .iter()
        .fold(original.to_owned(), |text, (from, to)| {
            text.replace(from, to)
        });
    let [a, b] = ["a", "b"].map(|stem| format!("{stem}.{extension}"));
    let report = check(&[(&a, original)], &[(&a, original), (&b, &copy)]);
    assert_eq!(report.clones.len(), 1, "{original}");
    assert_eq!(report.passed, Some(report.clones[0].reason.is_some()));
    assert_eq!(
        scan(&[(&a, original), (&b, &copy)]).clones[0].reason,
        report.clones[0].reason
    );
    report.clones[0].reason
}

#[test]
fn straight_line_logic_under_the_same_names_is_an_error() {
    let function = "def publish(draft, site):
    page = site.render(draft.template, draft.fields)
    path = site.root.joinpath(draft.slug, 'index.html')
    path.write_text(page, encoding='utf-8')
    site.cache.invalidate(draft.slug)
";
    assert_eq!(reason("py", function, &[("publish", "preview")]), None);
    assert_eq!(reason("py", function, &[("page", "html")]), None);
    let script = "rows = read_table(folder / 'sales.csv', sep=';')
rows = rows.dropna(subset=['price', 'amount'])
totals = rows.groupby('shop').sum().sort_values('price')
plot(totals.index, totals.price, title='Sales')
";
    assert_eq!(reason("py", script, &[]), None);
}

#[test]
fn one_shape_with_other_calls_is_a_lookalike() {
    let function = "function start(app, config) {
  const log = openLog(config.folder, 'start');
  app.listen(config.port, log);
  app.watch(config.assets).then(app.reload);
  log.write('ready', config.version, Date.now());
}";
    let others = [
        ("openLog", "findPid"),
        ("folder", "name"),
        ("start", "stop"),
        ("listen", "signal"),
        ("watch", "drain"),
        ("ready", "gone"),
        ("write", "close"),
    ];
    assert_eq!(reason("js", function, &others), Some(Reason::Lookalike));
}

#[test]
fn accessors_and_wrappers_are_notes() {
    let accessors = "class Rule {
  public String id() { return \"A1\"; }
  public Level level() { return Level.HIGH; }
  public List<Tag> tags() { return List.of(Tag.STYLE); }
  public void rename(String name) { this.name = name; }
  public void close() { source.close(); }
}";
    assert_eq!(
        reason("java", accessors, &[("A1", "B2")]),
        Some(Reason::Wrapper)
    );
    let wrapper = "package api
func (c *Client) GetUser(ctx context.Context, id string) (*User, error) {
	var found User
	if err := c.get(ctx, \"/users/\"+id, &found); err != nil {
		return nil, err
	}
	return &found, nil
}";
    assert_eq!(
        reason("go", wrapper, &[("User", "Team"), ("users", "teams")]),
        Some(Reason::Wrapper)
    );
    assert_eq!(reason("go", wrapper, &[("GetUser", "Member")]), None);
}

#[test]
fn signatures_and_fields_are_notes() {
    let interface = "interface Store<T> {
  find(key: string, options?: { fresh: boolean }): Promise<T | undefined>;
  save(key: string, value: T, ...tags: Tag[]): Promise<void>;
  readonly size: T extends Sized ? number : never;
}";
    assert_eq!(
        reason("ts", interface, &[("Store", "Cache")]),
        Some(Reason::Declarations)
    );
    let model = "class Order(Model):
    name = fields.Text(size=80, label=_('Name'))
    owner = fields.Link(User, on_delete=CASCADE)
    placed = fields.Date(default=clock.today, null=True)
    total = fields.Money()
";
    assert_eq!(
        reason("py", model, &[("Order", "Offer")]),
        Some(Reason::Declarations)
    );
}

#[test]
fn a_dispatch_to_another_method_is_a_table() {
    let dispatch = "fn area(&self, scale: f32) -> f32 {
    match self {
        Circle(shape) => shape.area(scale),
        Square(shape) => shape.area(scale),
        Star(shape) => shape.area(scale),
        Ring(shape) => shape.area(scale),
    }
}";
    assert_eq!(
        reason("rs", dispatch, &[("area", "width")]),
        Some(Reason::Table)
    );
}

#[test]
fn other_sentences_make_a_translation_but_other_log_lines_do_not() {
    let messages = "def describe(fault):
    if fault.count == 1:
        text = f'One field is empty: {fault.first}'
    elif fault.count < 5:
        text = f'Some fields are empty: {join(fault.all)}'
    else:
        text = 'Many fields are empty'
    return wrap(text.strip(), width=fault.width)
";
    assert_eq!(
        reason("py", messages, &[("empty", "vide")]),
        Some(Reason::Translation)
    );
    let logging = SETTLE.replace(
        "  return",
        "  log('all rows read');\n  log('about to round');\n  return",
    );
    assert_eq!(
        reason(
            "js",
            &logging,
            &[("all rows", "each row"), ("to round", "to end")]
        ),
        None
    );
}

#[test]
fn markup_is_a_note_unless_it_is_long_and_the_same() {
    let row = "<Row id=\"name\"><Label for=\"a\">{tr(words.name)}</Label><Input value={form.name} /></Row>";
    let form = |rows| {
        format!(
            "const Form = () => (\n<Box title={{tr(words.title)}}>\n{rows}<Save on={{go}} />\n</Box>\n);"
        )
    };
    assert_eq!(
        reason("jsx", &form(row.into()), &[("name", "city")]),
        Some(Reason::Markup)
    );
    let long = form(format!(
        "{row}\n<hr/><p>Fill in all <b>bold</b> fields</p>\n<List of={{form.notes}} dense>{{render}}</List>"
    ));
    assert_eq!(reason("jsx", &long, &[("Form", "Dialog")]), None);
}

#[test]
fn test_code_is_a_note_and_its_copy_in_the_product_is_not() {
    let levels = |before: &str, added: &str, globs: &[&str]| {
        let tests = globs.iter().map(|glob| glob.parse().unwrap()).collect();
        let options = CloneOptions {
            tests,
            ..CloneOptions::default()
        };
        let report = check_with(
            &[(before, SETTLE)],
            &[(before, SETTLE), (added, SETTLE)],
            options,
        );
        (report.clones[0].level, report.clones[0].in_tests)
    };
    assert_eq!(levels("a.test.js", "tests/b.js", &[]), (Level::Note, true));
    assert_eq!(levels("a.js", "tests/b.js", &[]), (Level::Note, true));
    assert_eq!(levels("tests/a.js", "b.js", &[]), (Level::Error, false));
    assert_eq!(levels("qa/a.js", "qa/b.js", &["qa"]), (Level::Note, true));
    assert_eq!(
        levels("lib/test/a.js", "lib/test/b.js", &["!lib/test"]),
        (Level::Error, false)
    );
}

#[test]
fn a_scan_ranks_errors_before_larger_notes() {
    let python = include_str!("samples/settle.py.txt");
    let report = scan(&[
        ("a.js", SETTLE),
        ("b.js", SETTLE),
        ("test_a.py", python),
        ("test_b.py", python),
    ]);
    let levels: Vec<_> = report.clones.iter().map(|clone| clone.level).collect();
    assert_eq!(levels, [Level::Error, Level::Note]);
    assert!(report.clones[0].saved_lines < report.clones[1].saved_lines);
    assert_eq!((report.summary.errors, report.summary.notes), (1, 1));
    assert_eq!(report.clones[0].occurrences[0].functions, ["settle"]);
    assert_eq!(
        report.clones[1].occurrences[0].functions,
        ["settle", "__len__", "clear"]
    );
}

#[test]
fn an_accepted_clone_passes_until_it_gains_a_copy() {
    let files = [
        ("a.js", SETTLE),
        ("b.js", SETTLE),
        ("c.js", SETTLE),
        ("d.js", SETTLE),
    ];
    let accepting = |copies: usize, agreed: usize| {
        let id = scan(&files[..agreed]).clones.remove(0).id;
        let options = CloneOptions {
            accept: vec![id],
            ..CloneOptions::default()
        };
        check_with(&files[..1], &files[..copies], options).clones[0].reason
    };
    assert_eq!(accepting(2, 2), Some(Reason::Accepted));
    assert_eq!(accepting(3, 2), None);
    assert_eq!(accepting(3, 3), Some(Reason::Accepted));
    assert_eq!(accepting(2, 3), Some(Reason::Accepted));
    assert_eq!(accepting(4, 3), None);
}

#[test]
fn a_formatter_changes_neither_a_clone_nor_its_id() {
    let bare = SETTLE
        .replace(';', "")
        .replace("row, limit)", "\nrow,\nlimit,\n)");
    let mixed = scan(&[("a.js", SETTLE), ("b.js", &bare)]);
    assert_eq!(mixed.summary.duplicated_percent, 100.0);
    assert_eq!(
        mixed.clones[0].id,
        scan(&[("a.js", SETTLE), ("b.js", SETTLE)]).clones[0].id
    );
    let tokens: Vec<_> = mixed.clones[0]
        .occurrences
        .iter()
        .map(|each| each.end_token - each.start_token)
        .collect();
    assert_eq!(tokens, [mixed.files[0].tokens, mixed.files[1].tokens]);
    let before = [("a.js", SETTLE), ("b.js", SETTLE)];
    assert!(
        check(&before, &[("a.js", &bare), ("b.js", &bare)])
            .clones
            .is_empty()
    );
}

#[test]
fn a_variable_is_renamed_apart_from_members_and_labels_of_its_name() {
    let function = "def edit(editor, environ):
    if environ is None:
        environ = dict(os.environ)
    for path in self.paths:
        launch(path, editor=editor, environ=environ)
        self.editor = editor.strip().lower()
";
    let renamed = [
        ("(editor,", "(tool,"),
        ("=editor", "=tool"),
        ("= editor", "= tool"),
        (" environ)", " env)"),
        ("if environ", "if env"),
        ("  environ =", "  env ="),
        ("=environ", "=env"),
    ];
    assert_eq!(reason("py", function, &renamed), None);
}

#[test]
fn boilerplate_for_other_fields_is_a_note() {
    let equals = "class Point { public boolean equals(Object o) {
  if (this == o) return true;
  if (o == null || getClass() != o.getClass()) return false;
  Point that = (Point) o;
  return Objects.equals(left, that.left) && Objects.equals(top, that.top);
} }";
    assert_eq!(
        reason(
            "java",
            equals,
            &[("Point", "Name"), ("left", "given"), ("top", "family")]
        ),
        Some(Reason::Lookalike)
    );
}
