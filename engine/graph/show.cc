#include "engine/graph/show.h"

#include <algorithm>

#include "engine/term/aterm.h"

namespace refsynth {
namespace {

constexpr int kShownElements = 16;
constexpr size_t kShownBytes = 2000;

std::string EscapeDot(std::string_view text) {
  std::string escaped;
  for (const char character : text) {
    if (character == '"' || character == '\\') escaped += '\\';
    if (character == '&') {
      escaped += "&amp;";
    } else {
      escaped += static_cast<unsigned char>(character) < ' ' ? ' ' : character;
    }
  }
  return escaped;
}

}  // namespace

std::string TermPrinter::Show(TermId term, int depth) const {
  std::string out;
  Append(term, depth, out);
  return out;
}

std::string TermPrinter::Dot(const Budget& budget) const {
  std::string out = "digraph scopes {\n  rankdir=BT;\n  node [shape=box];\n";
  for (const TermId scope : graph_.Scopes()) {
    budget.Poll();
    const std::string name = EscapeDot(Show(scope));
    std::vector<std::pair<spec::LabelId, TermId>> entries;
    graph_.ForEachEntry(scope,
                        [&](auto label, TermId value) { entries.emplace_back(label, value); });
    std::string text = name + "\\n";
    std::string edges;
    for (; !entries.empty(); entries.pop_back()) {
      const spec::Label& label = spec_.labels[entries.back().first];
      const std::string value = EscapeDot(Show(entries.back().second));
      if (label.is_relation) {
        text.append(label.name).append(": ").append(value).append("\\l");
      } else {
        edges.append("  \"").append(name).append("\" -> \"").append(value);
        edges.append("\" [label=\"").append(label.name).append("\"];\n");
      }
    }
    out.append("  \"").append(name).append("\" [label=\"").append(text).append("\"];\n");
    out += edges;
  }
  return out + "}\n";
}

void TermPrinter::Append(TermId term, int depth, std::string& out) const {
  term = terms_.Deref(term);
  switch (terms_.Kind(term)) {
    case TermKind::kVariable:
      out += '?';
      break;
    case TermKind::kApply:
      AppendApply(term, out.size() > kShownBytes ? 0 : depth, out);
      break;
    case TermKind::kString:
      out += QuoteATerm(terms_.Text(term));
      break;
    case TermKind::kInteger:
      out += std::to_string(static_cast<int32_t>(terms_.Payload(term)));
      break;
    case TermKind::kLabel:
      out += spec_.labels[terms_.Payload(term)].name;
      break;
    case TermKind::kAstId:
      out += "@node";
      break;
    case TermKind::kScope:
      AppendScope(term, out);
      break;
  }
}

void TermPrinter::AppendApply(TermId term, int depth, std::string& out) const {
  const spec::ConstructorId constructor = terms_.Constructor(term);
  if (constructor == spec::kNil || constructor == spec::kCons) return AppendList(term, depth, out);
  if (constructor == spec::kNoPosition) {
    out += "@-";
    return;
  }
  const std::string& name = spec_.constructors[constructor].name;
  const bool is_occurrence = name.ends_with("{}");
  out += is_occurrence ? name.substr(0, name.size() - 1) : name + "(";
  for (uint32_t index = 0; index < terms_.Arity(term); ++index) {
    if (depth == 0) {
      out += "...";
      break;
    }
    if (index > 0) out += is_occurrence ? " " : ", ";
    Append(terms_.Argument(term, index), depth - 1, out);
  }
  out += is_occurrence ? '}' : ')';
}

void TermPrinter::AppendList(TermId list, int depth, std::string& out) const {
  out += '[';
  for (int shown = 0; terms_.Arity(list) == 2; ++shown, list = terms_.Argument(list, 1)) {
    if (shown > 0) out += ", ";
    if (depth == 0 || shown == kShownElements) {
      out += "...";
      break;
    }
    Append(terms_.Argument(list, 0), depth - 1, out);
  }
  out += terms_.IsVariable(list) ? "|?]" : "]";
}

void TermPrinter::AppendScope(TermId scope, std::string& out) const {
  if (graph_.IsLibrary(scope)) {
    out.append("#library:").append(graph_.LibraryKey(scope));
    return;
  }
  if (scopes_.empty()) scopes_ = graph_.Scopes();
  const auto found = std::lower_bound(scopes_.begin(), scopes_.end(), scope);
  out += "#s" + std::to_string(found - scopes_.begin());
}

}  // namespace refsynth
