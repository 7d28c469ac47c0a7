#ifndef REFSYNTH_ENGINE_SPEC_TERM_CHECKER_H_
#define REFSYNTH_ENGINE_SPEC_TERM_CHECKER_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/spec/modules.h"
#include "engine/spec/signature.h"
#include "engine/spec/sorts.h"
#include "engine/spec/sources.h"
#include "engine/spec/syntax.h"

namespace refsynth::spec {

// Resolves the names in terms and infers their sorts, for one rule of a module at a time.
class TermChecker {
 public:
  using Type = Inference::Type;

  enum class Use : uint8_t {
    kPattern,  // Declares its variables and cannot compute.
    kResult,   // Declares its variables.
    kValue,
    kMessage,  // Cannot compute.
  };

  // Which variables are visible.
  struct Scope {
    size_t visible = 0;
    // Patterns share the variables from this one on, and hide those before it.
    size_t first_in_head = 0;
    uint32_t level = 0;
  };

  TermChecker(ModuleId module, Signature& signature, const Spec& spec, Sources& sources)
      : module_(module),
        signature_(signature),
        spec_(spec),
        sources_(sources),
        inference_(signature.sorts()) {}

  void Check(syntax::Term& term, Type expected, Use use);
  // `noun` and `name` say what takes the arguments.
  void CheckArguments(std::string_view noun, syntax::Name name, std::span<syntax::Term> arguments,
                      std::span<const SortId> sorts, Use use);
  // For the arguments of something that is in error.
  void CheckUnsorted(std::span<syntax::Term> terms, Use use);
  // These set `id` and return the sort of the result. `as_term` says that there must be one.
  SortId CheckCall(syntax::Name name, std::span<syntax::Term> arguments, bool as_term, Use use,
                   PredicateId& id);
  SortId CheckLookup(syntax::Name name, std::span<syntax::Term> inputs_and_scope, bool as_term,
                     Use use, LabelId& id);

  void DeclareExistentials(std::span<syntax::Term> variables);
  Scope scope() const { return {visible_.size(), first_in_head_, level_}; }
  // Enters a lambda or a `try`, and returns the scope around it.
  Scope EnterLevel();
  void Restore(Scope scope);
  // Gives the rule's variables and starts afresh.
  std::vector<syntax::Variable> FinishRule();

  Inference& inference() { return inference_; }

 private:
  std::optional<uint32_t> FindVariable(std::string_view name, size_t first) const;
  uint32_t DeclareVariable(syntax::Name name);
  void CheckVariable(syntax::Term& term, Type expected, Use use);
  void CheckOperator(syntax::Term& term, Type expected, Use use);
  void CheckTuple(syntax::Term& term, Type expected, Use use);
  void CheckList(syntax::Term& term, Type expected, Use use);
  void CheckComputation(syntax::Term& term, Type expected, Use use);
  bool FitsUse(std::string_view noun, syntax::Name name, bool functional, bool as_term);
  // The types of the elements, if `expected` can be a list or tuple of that many.
  std::vector<Type> Decompose(const syntax::Term& term, Type expected, Sort::Kind kind,
                              size_t count);
  void Require(const syntax::Term& term, Type actual, Type expected);
  SortId BuiltIn(Sort::Kind kind) { return signature_.sorts().BuiltIn(kind); }

  ModuleId module_;
  Signature& signature_;
  const Spec& spec_;
  Sources& sources_;
  Inference inference_;
  std::vector<syntax::Variable> variables_;
  std::vector<Type> types_;
  std::vector<uint32_t> visible_;
  size_t first_in_head_ = 0;
  uint32_t level_ = 0;
};

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_TERM_CHECKER_H_
