#include <array>
#include <memory>

#include "languages/builtin.h"
#include "languages/chocopy/names.h"
#include "languages/chocopy/statements.h"
#include "languages/common/templates.h"

namespace refsynth::languages::chocopy {
namespace {

constexpr auto kTemplates = std::to_array<Template>({{"Var", "$0"}, {"Member", "$0.$1"}});

class ChocoPyFrontEnd : public FrontEnd {
 public:
  Tree Parse(std::string_view text, const Budget& budget) const override {
    return ParseProgram(text, budget);
  }
  std::string Print(const Tree& tree, NodeId reference) const override {
    return PrintByTemplates(kTemplates, tree, reference);
  }
  bool IsName(std::string_view name) const override {
    return IsIdentifier(name) && !IsKeyword(name) && !IsReserved(name);
  }
};

}  // namespace

Plugin MakePlugin() {
  return {.front_end = std::make_shared<ChocoPyFrontEnd>(),
          .open_library = [library = MakePythonLibrary()](
                              const auto& /*apis*/, const Budget& /*budget*/) { return library; }};
}

}  // namespace refsynth::languages::chocopy
