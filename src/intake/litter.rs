//! Files and folders that nobody wrote: what operating systems, tools and package managers leave
//! behind.

#[derive(Clone, Copy, Debug)]
pub enum Litter {
    Bookkeeping,
    Dependencies,
    BuildOutput,
    BuildWrapper,
}

const BOOKKEEPING: &[&str] = &[
    ".git",
    ".hg",
    ".svn",
    "__MACOSX",
    ".DS_Store",
    "Thumbs.db",
    "desktop.ini",
    ".idea",
    ".vscode",
    ".vs",
    ".settings",
    ".ipynb_checkpoints",
    ".history",
    ".Rproj.user",
];
const DEPENDENCIES: &[&str] = &[
    "node_modules",
    "bower_components",
    "site-packages",
    ".venv",
    "venv",
    ".tox",
    ".yarn",
    ".mvn",
    ".bundle",
];
const OUTPUT: &[&str] = &[
    "__pycache__",
    ".gradle",
    "CMakeFiles",
    ".next",
    ".stack-work",
    "dist-newstyle",
    ".build",
    "cmake-build-debug",
    "cmake-build-release",
    "htmlcov",
    "lcov-report",
];
const WRAPPERS: &[&str] = &[
    "gradlew",
    "gradlew.bat",
    "mvnw",
    "mvnw.cmd",
    "mvnwDebug",
    "mvnwDebug.cmd",
    "MavenWrapperDownloader.java",
    "grailsw",
    "antw",
    "bazelw",
    "millw",
    "sbtw",
    "sbtx",
    ".pnp.cjs",
    ".pnp.loader.mjs",
    "config.guess",
    "config.status",
    "config.sub",
    "depcomp",
    "install-sh",
    "ltmain.sh",
];

/// These names are also given to source folders, so they count only beside the file of the tool
/// that fills them.
const OUTPUT_BESIDE: &[(&str, &[&str])] = &[
    ("target", &["Cargo.toml", "pom.xml", "build.sbt"]),
    (
        "build",
        &[
            "build.gradle",
            "build.gradle.kts",
            "build.xml",
            "CMakeLists.txt",
            "setup.py",
            "pyproject.toml",
        ],
    ),
    ("dist", &["package.json", "setup.py", "pyproject.toml"]),
    ("obj", &["obj/project.assets.json"]),
];
/// Javadoc and Doxygen fill these folders with pages and scripts, and leave one of these files.
const MANUALS: &[&str] = &["doc", "docs", "javadoc", "apidocs", "html"];
const MANUAL_MARKERS: &[&str] = &["element-list", "package-list", "doxygen.css"];
const DEPENDENCIES_BESIDE: &[(&str, &[&str])] = &[
    ("vendor", &["composer.json", "go.mod", "Gemfile"]),
    ("Pods", &["Podfile"]),
];
const AUTOCONF: &[&str] = &["configure.ac", "configure.in"];
const WRAPPERS_BESIDE: &[(&str, &[&str])] = &[
    ("sbt", &["build.sbt"]),
    ("mill", &["build.sc", "build.mill"]),
    ("configure", AUTOCONF),
    ("compile", AUTOCONF),
    ("missing", AUTOCONF),
    ("libtool", AUTOCONF),
    ("test-driver", AUTOCONF),
];

impl Litter {
    pub const ALL: [Self; 4] = [
        Self::Bookkeeping,
        Self::Dependencies,
        Self::BuildOutput,
        Self::BuildWrapper,
    ];

    /// What kind of litter the file or folder `name` is, if any. `has_sibling` looks beside it,
    /// and for a name that ends with `/` finds only a folder.
    pub fn of(name: &str, has_sibling: impl Fn(&str) -> bool) -> Option<Self> {
        let beside = |table: &[(&str, &[&str])]| {
            table.iter().any(|&(folder, markers)| {
                folder == name && markers.iter().any(|marker| has_sibling(marker))
            })
        };
        // A folder of such a name is somebody's code.
        let is_wrapper_beside = || beside(WRAPPERS_BESIDE) && !has_sibling(&format!("{name}/"));
        let holds = |marker: &&str| has_sibling(&format!("{name}/{marker}"));
        let is_manual = || MANUALS.contains(&name) && MANUAL_MARKERS.iter().any(holds);
        if BOOKKEEPING.contains(&name) || name.starts_with("._") {
            Some(Self::Bookkeeping)
        } else if DEPENDENCIES.contains(&name) || beside(DEPENDENCIES_BESIDE) {
            Some(Self::Dependencies)
        } else if OUTPUT.contains(&name) || beside(OUTPUT_BESIDE) || is_manual() {
            Some(Self::BuildOutput)
        } else if WRAPPERS.contains(&name) || is_wrapper_beside() {
            Some(Self::BuildWrapper)
        } else {
            None
        }
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::Bookkeeping => "kept by the operating system, an editor or version control",
            Self::Dependencies => "third-party dependencies",
            Self::BuildOutput => "build output",
            Self::BuildWrapper => "a script that a build tool wrote",
        }
    }
}
