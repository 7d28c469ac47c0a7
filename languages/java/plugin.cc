#include <array>
#include <memory>
#include <string>
#include <string_view>

#include "languages/builtin.h"
#include "languages/common/templates.h"
#include "languages/java/editing/editor.h"
#include "languages/java/first_terms.h"
#include "languages/java/library/class_library.h"
#include "languages/java/library/extraction.h"
#include "languages/java/lombok/lowering.h"
#include "languages/java/source/identifiers.h"
#include "languages/java/source/parser.h"

namespace refsynth::languages::java {
namespace {

constexpr auto kReferenceTemplates = std::to_array<Template>({
    {"Id", "$0"},
    {"Dot", "$0.$1"},
    {"GenericDot", "$0.$1$2"},
    {"This", "this"},
    {"Super", "super"},
    {"OuterThis", "$0.this"},
    {"OuterSuper", "$0.super"},
    {"Upcast", "(($0) $1)"},
    {"UpcastThis", "(($0) this)"},
    {"UpcastVariable", "(($0) $1)"},
    {"MethodRef", "$0::$1"},
    {"TypeId", "$0"},
    {"TypeDot", "$0.$1"},
    {"Imported", "$0.$1"},
});

class JavaFrontEnd final : public FrontEnd {
 public:
  Tree Parse(std::string_view text, const Budget& budget) const override {
    const Unescaped source(text, budget);
    return Parser(source, budget).File();
  }

  Tree ParseWith(std::string_view settings, std::string_view text,
                 const Budget& budget) const override {
    const Unescaped source(text, budget);
    Tree tree = Parser(source, budget).File();
    if (!lombok::MayApply(settings, source.text())) return tree;
    return lombok::Lower(tree, settings, text, budget);
  }

  std::optional<Tree> ParseOutline(std::string_view settings, std::string_view text,
                                   const Budget& budget) const override {
    const Unescaped source(text, budget);
    if (lombok::MayApply(settings, source.text())) return std::nullopt;
    return Parser(source, budget).Outline();
  }

  std::string PlainText(std::string_view text, const Budget& budget) const override {
    try {
      return std::string(Unescaped(text, budget).text());
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::kSyntax) throw;
      return std::string(text);
    }
  }

  std::string Print(const Tree& tree, NodeId reference) const override {
    return PrintByTemplates(kReferenceTemplates, tree, reference);
  }

  bool IsName(std::string_view name) const override { return IsIdentifier(name); }

  const Editor* editor() const override { return &JavaEditing(); }
};

}  // namespace

Plugin MakePlugin() {
  Plugin plugin{std::make_shared<JavaFrontEnd>(), &ReadLibraries, &ExtractOneApi, &OpenClassLibrary,
                2};
  plugin.previous = std::make_shared<Plugin>(WithFirstTerms(plugin));
  return plugin;
}

}  // namespace refsynth::languages::java
