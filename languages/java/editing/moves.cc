#include "languages/java/editing/moves.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "engine/binding/subjects.h"
#include "languages/java/editing/class_body.h"
#include "languages/java/editing/destinations.h"
#include "languages/java/editing/import_block.h"
#include "languages/java/editing/packages.h"
#include "languages/java/editing/source_symbols.h"

namespace refsynth::languages::java {
namespace {

[[noreturn]] void RejectMove(const std::string& why) { throw Error(ErrorKind::kBadInput, why); }

bool IsInterface(Node type) { return type[1].Is("InterfaceKind"); }

class Mover {
 public:
  Mover(const Analysis& analysis, const Declaration& moved)
      : analysis_(analysis),
        workspace_(analysis.workspace()),
        moved_(moved),
        file_(moved.node.site().file),
        layout_(workspace_, file_),
        extent_(layout_.WithComments(moved.node.span().range())),
        name_("`" + std::string(moved.name.text()) + "`") {}

  Plan ToPackage(const std::string& package) && {
    if (!moved_.owner && package == PackageOfFile(workspace_, file_))
      RejectMove(name_ + " is in that package already");
    CheckExports(analysis_, moved_, package, file_, plan_);
    if (IsAloneInFile()) {
      PlanNewPackage(workspace_, file_, package, moved_.name.text(), plan_);
      return std::move(plan_);
    }
    CheckNewPackage(moved_, package, plan_);
    Layout::ModifierChange change{.is_static = false};
    const std::string_view access = moved_.node[0][0].text();
    if (access == "IsPrivate" || access == "IsProtected") {
      change.access = access == "IsPrivate" ? "" : "public";
      plan_.widened[moved_.name.span()] = access == "IsPrivate" ? "package-private" : "public";
    } else if (moved_.owner && IsInterface(*moved_.owner)) {
      change.access = "public";
    }
    const std::string end(LineEndOf(layout_.text()));
    std::vector<PlanPiece> pieces =
        layout_.Carry(extent_, layout_.ChangeModifiers(moved_.node, change), "", end);
    pieces.insert(pieces.begin(), {FileHeader() + "package " + package + ";" + end + end});
    pieces.push_back({end});
    plan_.new_files.push_back({FileFor(workspace_, file_, package, moved_.name.text()), file_});
    plan_.splices.push_back({{workspace_.size(), 0, 0}, std::move(pieces)});
    Cut();
    if (moved_.owner) Requalify(std::nullopt);
    return std::move(plan_);
  }

  Plan ToClass(const Declaration& destination) && {
    if (moved_.owner == destination.node) RejectMove(name_ + " is in that class already");
    if (Holds(extent_, destination.name.span())) RejectMove("a class cannot move into itself");
    FieldMove move{FieldMove::Place::kLast};
    if (moved_.kind == Declaration::Kind::kField)
      move = JudgeFieldMove(analysis_, moved_, destination);
    if (move.obstacle.empty()) move.obstacle = ObstacleIn(destination);
    if (!move.obstacle.empty()) {
      plan_.refusals.push_back({Refusal::Reason::kNewError,
                                move.obstacle,
                                std::nullopt,
                                std::nullopt,
                                {workspace_.ToFile(moved_.name.span())}});
      return std::move(plan_);
    }
    const uint32_t home = destination.name.site().file;
    CheckExports(analysis_, moved_, PackageOfFile(workspace_, home), home, plan_);
    const ClassBody body(destination, IndentationStep());
    std::vector<Replacement> edits = layout_.ChangeModifiers(moved_.node, ModifiersIn(destination));
    const bool leaves_siblings = SeparateDeclarator(edits);
    body.Insert(layout_.Carry(extent_, std::move(edits), body.indentation(), body.line_end()),
                move.place, plan_);
    if (!leaves_siblings) Cut();
    Requalify(destination);
    if (moved_.kind != Declaration::Kind::kClass && moved_.owner && HasStaticBlock(*moved_.owner)) {
      plan_.notes.push_back(
          {spec::Severity::kNote,
           "using " + name_ + " no longer runs the static initializer of this class",
           workspace_.ToFile((*moved_.owner)[2].span())});
    }
    return std::move(plan_);
  }

 private:
  bool Holds(Range range, Span span) const {
    return span.file == file_ && range.Contains(span.range());
  }

  bool IsAloneInFile() const { return !moved_.owner && ClassesOf(workspace_, file_).size() == 1; }

  // The comment above the package, which is most likely a licence.
  std::string FileHeader() const {
    const bool has_clause = layout_.TextOf(layout_.tokens()[0]) == "package";
    return layout_.text().substr(0, has_clause ? layout_.tokens()[0].range.start : 0);
  }

  std::string IndentationStep() const {
    const std::vector<Declaration> members = moved_.owner ? std::vector{moved_} : MembersOf(moved_);
    const std::string outer =
        IndentationAt(layout_.text(), moved_.owner.value_or(moved_.node).span().start);
    const std::string inner =
        members.empty() ? "" : IndentationAt(layout_.text(), members.back().node.span().start);
    return inner.size() > outer.size() ? inner.substr(outer.size()) : "    ";
  }

  std::string ObstacleIn(const Declaration& destination) const {
    if (moved_.kind == Declaration::Kind::kMethod &&
        layout_.HasModifier(moved_.node, "synchronized")) {
      return name_ + " is synchronized, and would take the lock of another class";
    }
    if (destination.owner && !destination.is_static()) {
      return "the destination is an inner class, which has static members only since Java 16";
    }
    if (!IsInterface(destination.node)) return "";
    if (moved_.kind == Declaration::Kind::kField &&
        (!moved_.node[0][2].Is("Yes") || moved_.name.parent()[5].children().empty())) {
      return name_ + " would become a constant of an interface";
    }
    const bool is_annotation =
        destination.node[5][0].children().size() > 1 && destination.node[5][0][1].Is("Implied");
    for (const std::string_view keyword : {"final", "native", "transient"}) {
      if (!layout_.HasModifier(moved_.node, keyword) ||
          (keyword == "final" && moved_.kind != Declaration::Kind::kMethod))
        continue;
      return name_ + " is " + std::string(keyword) + ", which an interface does not allow";
    }
    return is_annotation && moved_.kind == Declaration::Kind::kMethod
               ? "an annotation has no static methods"
               : "";
  }

  Layout::ModifierChange ModifiersIn(const Declaration& destination) {
    Layout::ModifierChange change;
    if (IsInterface(destination.node)) {
      if (!moved_.node[0][0].Is("IsPublic")) {
        change.access = "";
        plan_.widened[moved_.name.span()] = "public";
      }
      return change;
    }
    if (moved_.owner && IsInterface(*moved_.owner) && moved_.node[0][0].Is("IsPublic"))
      change.access = "public";
    if (moved_.kind != Declaration::Kind::kClass || moved_.node[1].Is("ClassKind"))
      change.is_static = true;
    change.adds_final = moved_.kind == Declaration::Kind::kField && moved_.node[0][2].Is("Yes");
    return change;
  }

  // Of `int a, b;` only one moves. Gives whether there are others.
  bool SeparateDeclarator(std::vector<Replacement>& edits) {
    const std::vector<Node> all =
        moved_.kind == Declaration::Kind::kField ? moved_.node[2].children() : std::vector<Node>();
    if (all.size() < 2) return false;
    const auto own = std::ranges::find(all, moved_.name.parent());
    edits.push_back({{all.front().span().start, own->span().start}, ""});
    edits.push_back({{own->span().end, all.back().span().end}, ""});
    const bool is_first = own == all.begin();
    plan_.Replace({file_, is_first ? own->span().start : std::prev(own)->span().end,
                   is_first ? std::next(own)->span().start : own->span().end},
                  "");
    extent_ = moved_.node.span().range();
    NoteImportedUses();
    return true;
  }

  void Cut() {
    NoteImportedUses();
    Range room = layout_.WithRoom(extent_);
    if (IsAloneInFile()) {
      room = {0, static_cast<uint32_t>(layout_.text().size())};
      plan_.deleted_files.insert(file_);
    }
    plan_.Replace({file_, room.start, room.end}, "");
  }

  // The members that static imports bring into the moved text are imported where it goes, too.
  void NoteImportedUses() {
    const std::vector<ImportLine> imports = ImportsOf(workspace_, file_);
    for (const NodeId id : workspace_.syntax(file_).names()) {
      const Node name(workspace_, {file_, id});
      if (!Holds(extent_, name.span()) || !IsSimple(name)) continue;
      const auto member = QualifiedNameOf(
          workspace_, analysis_.TargetOf(analysis_.bindings().Of(analysis_.TermAt(name.site()))));
      const auto imports_it = [&](const ImportLine& line) {
        return line.is_static && (line.is_on_demand ? line.name == member->holder
                                                    : line.simple_name() == name.text());
      };
      if (member && !member->is_class && std::ranges::any_of(imports, imports_it))
        plan_.imported_uses.insert(name.span());
    }
  }

  // A use through the old class goes through the new one, or through none.
  void Requalify(const std::optional<Declaration>& destination) {
    const Spellings spelling = {std::string(moved_.name.text())};
    const TermId declaration = analysis_.TermAt(moved_.name.site());
    for (uint32_t file = 0; file < workspace_.size(); ++file) {
      for (const NodeId id : workspace_.syntax(file).NamesSpelled(spelling)) {
        const Node name(workspace_, {file, id});
        const TermId token = analysis_.TermAt(name.site());
        if (analysis_.bindings().Of(token) == declaration && !Holds(extent_, name.span()) &&
            !analysis_.Has(token, analysis_.properties().droppable)) {
          RequalifyUse(name, destination);
        }
      }
    }
  }

  void RequalifyUse(Node name, const std::optional<Declaration>& destination) {
    const Node use = name.parent();
    const bool is_link = use.Is("DocField") || use.Is("DocMethod");
    const bool is_dot = use.Is("Dot") || use.Is("TypeDot");
    if (!is_link && !is_dot && !use.Is("GenericDot") && !use.Is("MethodRef")) return;
    if (name.Around("ImportType") || name.Around("ImportStatic") || name.Around("ImportAll") ||
        name.Around("ImportAllStatic"))
      return;
    const std::vector<Node> qualifier =
        is_link ? (use[0].children().empty() ? std::vector<Node>() : NamesOf(use[0][0]))
                : NamesOf(use[0]);
    if (qualifier.empty()) return;
    const Target meant =
        analysis_.TargetOf(analysis_.bindings().Of(analysis_.TermAt(qualifier.back().site())));
    // A link to a constructor has the class on both sides.
    if (is_link && meant.name == moved_.name.span()) return;
    const std::optional<QualifiedName> type = QualifiedNameOf(workspace_, meant);
    if (meant.known() && !(type && type->is_class)) return;
    const Span span{name.site().file, qualifier.front().span().start, qualifier.back().span().end};
    const bool is_inside = destination && destination->node.site().file == span.file &&
                           destination->node.span().range().Contains(span.range()) &&
                           span.start > destination->name.span().end;
    if (is_dot && (!destination || is_inside))
      return plan_.Replace({span.file, span.start, name.span().start}, "");
    if (!destination) return;
    // A name that is replaced exactly would keep its lock.
    plan_.splices.push_back(
        {{span.file, span.start, span.start},
         {{std::string(destination->name.text()), std::nullopt, {destination->name.span()}}}});
    plan_.Replace(span, "");
  }

  const Analysis& analysis_;
  const Workspace& workspace_;
  const Declaration& moved_;
  uint32_t file_;
  Layout layout_;
  Range extent_;
  std::string name_;
  Plan plan_;
};

class MovePlanner final : public Planner {
 public:
  explicit MovePlanner(Move move) : move_(std::move(move)) {}

  Plan Make(Analysis& analysis, Locks& /*locks*/) override {
    const Workspace& workspace = analysis.workspace();
    const Declaration moved = FindMoved(analysis);
    const std::string& name = move_.destination;
    if (const std::optional<Declaration> destination = FindClass(workspace, name)) {
      return Mover(analysis, moved).ToClass(*destination);
    }
    const Library* library = workspace.program().library.get();
    // A mistyped class should not become a package.
    const bool looks_like_class = !name.empty() && absl::ascii_isupper(name[name.rfind('.') + 1]);
    if (moved.kind != Declaration::Kind::kClass || (library != nullptr && library->NameOf(name)) ||
        (looks_like_class && !HasPackage(workspace, name))) {
      RejectMove("`" + name + "` is no class of the program; give its whole name");
    }
    if (!IsPackageName(name)) RejectMove("`" + name + "` is no name of a package");
    return Mover(analysis, moved).ToPackage(name);
  }

 private:
  Declaration FindMoved(const Analysis& analysis) const {
    const Workspace& workspace = analysis.workspace();
    const Subject& subject = move_.subject;
    const std::vector<Target> found =
        subject.symbol.empty()
            ? std::vector{DeclarationNamedBy(analysis, NameAtByte(workspace, subject))}
            : FindSymbol(workspace, subject.symbol, &analysis);
    if (found.empty()) RejectMove("`" + subject.symbol + "` is a package; rename it instead");
    if (!found[0].name)
      RejectMove("`" + found[0].symbol + "` is declared in a library, and cannot be moved");
    const std::optional<Declaration> moved = DeclarationAt(Node::Name(workspace, *found[0].name));
    if (!moved || moved->node.Is("EnumConstant") || (moved->owner && !moved->is_static())) {
      throw Error(ErrorKind::kBadInput,
                  "only a top-level class, or a static class, field or method can move",
                  workspace.ToFile(*found[0].name));
    }
    return *moved;
  }

  Move move_;
};

}  // namespace

std::unique_ptr<Planner> MakeMovePlanner(const Move& move) {
  return std::make_unique<MovePlanner>(move);
}

}  // namespace refsynth::languages::java
