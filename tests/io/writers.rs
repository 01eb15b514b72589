//! A graph as various tools write it. The reading benchmark shares this file.

use domination::graph::Graph;
use itertools::Itertools;

/// A graph without isolated vertices, and a label for each vertex.
pub struct Labelled {
    pub graph: Graph,
    pub labels: Vec<String>,
}

/// One way to write a graph. In the text, `«` and `»` enclose what may have any letter case.
pub struct Style {
    pub name: &'static str,
    pub allows_title: bool,
    pub template: fn(&Labelled) -> String,
}

impl Style {
    pub fn write(&self, graph: &Labelled, in_capitals: bool) -> String {
        let text = (self.template)(graph);
        let piece = |(place, piece): (usize, &str)| {
            if in_capitals && place % 2 == 1 { piece.to_uppercase() } else { piece.to_owned() }
        };
        text.split(['«', '»']).enumerate().map(piece).collect()
    }
}

impl Labelled {
    /// Fills `form` for each edge: `$u` and `$v` are its ends, `$i` and `$j` their places from 1, and
    /// `$k` its own place from 0.
    fn edges(&self, form: &str, separator: &str) -> String {
        let fill = |(place, (u, v)): (usize, (usize, usize))| {
            let form = form.replace("$i", &(u + 1).to_string()).replace("$j", &(v + 1).to_string());
            form.replace("$k", &place.to_string())
                .replace("$u", &self.labels[u])
                .replace("$v", &self.labels[v])
        };
        self.graph.edges().enumerate().map(fill).join(separator)
    }

    /// The same for each vertex `$u`, whose neighbours `$list` shows in quotes if `quote` is one.
    fn lists(&self, form: &str, separator: &str, [quote, between]: [&str; 2]) -> String {
        let fill = |u: usize| {
            let list =
                self.graph.neighbors(u).map(|v| format!("{quote}{}{quote}", self.labels[v])).join(between);
            form.replace("$i", &(u + 1).to_string()).replace("$list", &list).replace("$u", &self.labels[u])
        };
        self.graph.vertices().map(fill).join(separator)
    }

    fn vertices(&self, form: &str, separator: &str) -> String {
        self.lists(form, separator, ["", ""])
    }

    fn counts(&self) -> (usize, usize) {
        (self.graph.vertex_count(), self.graph.edge_count())
    }
}

const fn style(name: &'static str, allows_title: bool, template: fn(&Labelled) -> String) -> Style {
    Style { name, allows_title, template }
}

/// Styles that keep any label without blanks or punctuation.
pub const LABELLED: [Style; 21] = [
    style("edge list", true, |g| g.edges("$u $v", "\n")),
    style("weighted edge list", true, |g| g.edges("$u\t$v\t0.5", "\n")),
    style("NetworkX edge list", true, |g| g.edges("$u $v {'weight': 2}", "\n")),
    style("CSV with an index", true, |g| format!(",«source,target»\n{}", g.edges("$k,$u,$v", "\n"))),
    style("CSV of buses", true, |g| format!("«name,bus0,bus1,r»\n{}", g.edges("L$k,$u,$v,0.1", "\n"))),
    style("R table", false, |g| format!("«\"from\" \"to\"»\n{}", g.edges(r#""r$k" "$u" "$v""#, "\n"))),
    style("adjacency list", true, |g| g.lists("$u $list", "\n", ["", " "])),
    style("adjacency list with colons", true, |g| g.lists("$u: $list", "\n", ["", ", "])),
    style("adjacency list in cells", true, |g| {
        format!("«node,neighbours»\n{}", g.lists("$u,\"$list\"", "\n", ["", ","]))
    }),
    style("SIF", true, |g| g.edges("$u\t«pp»\t$v", "\n")),
    style("LGL", false, |g| g.lists("# $u\n$list", "\n", ["", "\n"])),
    style("Python list", true, |g| format!("[{}]", g.edges("('$u', '$v')", ",\n"))),
    style("Python dictionary", true, |g| format!("{{{}}}", g.lists("'$u': [$list]", ",\n", ["'", ", "]))),
    style("facts", true, |g| g.vertices("«node»($u).\n", "") + &g.edges("«edge»($u,$v).", "\n")),
    style("node-link JSON", false, |g| {
        let nodes = g.vertices(r#"{«"id"»: "$u"}"#, ",\n");
        let links = g.edges(r#"{«"source"»: "$u", «"target"»: "$v"}"#, ",\n");
        format!("{{«\"nodes\"»: [{nodes}],\n«\"links\"»: [{links}]}}")
    }),
    style("JSON columns", false, |g| {
        format!("{{«\"from\"»: [{}],\n«\"to\"»: [{}]}}", g.edges("\"$u\"", ",\n"), g.edges("\"$v\"", ",\n"))
    }),
    style("GEXF", false, |g| {
        let nodes = g.vertices("<«node id»='$i' «label»='$u'/>", "\n");
        let edges = g.edges("<«edge source»='$i' «target»='$j'/>", "\n");
        format!("«<gexf><graph><nodes>»\n{nodes}«</nodes><edges>»\n{edges}«</edges></graph></gexf>»")
    }),
    style("GraphML with names", false, |g| {
        let nodes = g.vertices("<«node id»='n$i'><data key='d'>$u</data></«node»>", "\n");
        let edges = g.edges("<«edge source»='n$i' «target»='n$j'/>", "\n");
        format!(
            "<graphml><key id='d' for='node' attr.name='«name»'/><graph>\n{nodes}{edges}</graph></graphml>"
        )
    }),
    style("Pajek", true, |g| {
        let (vertices, edges) = (g.vertices("$i \"$u\"", "\n"), g.edges("$i $j", "\n"));
        format!("«*Vertices» {}\n{vertices}\n«*Edges»\n{edges}", g.counts().0)
    }),
    style("DOT", false, |g| format!("«strict graph» {{\n{}\n}}", g.edges("$u -- \"$v\" [weight=2];", "\n"))),
    style("LEDA", false, |g| {
        let ((n, m), edges) = (g.counts(), g.edges("$i $j 0 |{}|", "\n"));
        format!("«LEDA.Graph»\nstring\nvoid\n-2\n{n}\n{}\n{m}\n{edges}", g.vertices("|{$u}|", "\n"))
    }),
];

/// Styles for the labels 1 to N.
pub const NUMBERED: [Style; 5] = [
    style("edge list below its counts", true, |g| {
        format!("{} {}\n{}", g.counts().0, g.counts().1, g.edges("$i $j", "\n"))
    }),
    style("two rows", true, |g| format!("{}\n{}", g.edges("$i", " "), g.edges("$j", " "))),
    style("MATPOWER", true, |g| {
        let (buses, branches) = (g.vertices("\t$i\t1\t0;", "\n"), g.edges("\t$i\t$j\t0.01;", "\n"));
        format!("«mpc.bus» = [\n{buses}\n];\n«mpc.branch» = [\n{branches}\n];")
    }),
    style("STP", true, |g| {
        let ((n, m), edges) = (g.counts(), g.edges("«e» $i $j 1", "\n"));
        format!("«Section Graph\nNodes» {n}\n«Edges» {m}\n{edges}\n«End»")
    }),
    style("TSPLIB edges", true, |g| {
        format!("«Dimension» : {}\n«Edge_data_section»\n{}\n-1\n«eof»", g.counts().0, g.edges("$i $j", "\n"))
    }),
];
