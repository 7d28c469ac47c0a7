#include "languages/java/editing/editor.h"

#include "languages/java/editing/access.h"
#include "languages/java/editing/history.h"
#include "languages/java/editing/imports.h"
#include "languages/java/editing/moves.h"
#include "languages/java/editing/packages.h"
#include "languages/java/editing/source_symbols.h"
#include "languages/java/migration/migration.h"

namespace refsynth::languages::java {
namespace {

class JavaEditor final : public Editor {
 public:
  std::vector<Target> Find(const Workspace& workspace, std::string_view symbol,
                           const Analysis* analysis) const override {
    return FindSymbol(workspace, symbol, analysis);
  }

  std::string NameIn(std::string_view symbol) const override {
    const SymbolParts parts(symbol);
    return parts.member.empty() ? parts.type.substr(parts.type.rfind('.') + 1) : parts.member;
  }

  std::vector<Span> MentionsOf(const Analysis& analysis, std::string_view package) const override {
    return MentionsOfPackage(analysis, package);
  }

  std::map<Span, bool> SurveyImports(const Analysis& analysis, uint32_t file) const override {
    return java::SurveyImports(analysis, file);
  }

  Proposals SettleImports(LockJudge& judge,
                          const std::vector<LockJudge::Broken>& broken) const override {
    return java::SettleImports(judge, broken);
  }

  Proposals ImportQualified(LockJudge& judge,
                            const std::vector<Respelled>& respelled) const override {
    return java::ImportQualified(judge, respelled);
  }

  Widening Widen(LockJudge& judge, const std::vector<LockJudge::Broken>& broken) const override {
    return WidenAccess(judge, broken);
  }

  std::vector<QualifiedRenaming> RenamedClasses(LockJudge& judge,
                                                const Workspace* before) const override {
    return History(judge).RenamedClasses(before);
  }

  std::unique_ptr<Planner> PlanMove(const Move& move) const override {
    return MakeMovePlanner(move);
  }

  std::unique_ptr<Planner> PlanPackageRename(const std::string& from, const std::string& to,
                                             bool is_recursive) const override {
    return MakePackagePlanner(from, to, is_recursive);
  }

  std::unique_ptr<Planner> PlanMigration(const Recipe& recipe) const override {
    return MakeMigrationPlanner(recipe);
  }
};

}  // namespace

const Editor& JavaEditing() {
  static const JavaEditor editor;
  return editor;
}

}  // namespace refsynth::languages::java
