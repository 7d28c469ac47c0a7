#ifndef REFSYNTH_ENGINE_SPEC_PATHS_H_
#define REFSYNTH_ENGINE_SPEC_PATHS_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "engine/spec/modules.h"
#include "engine/spec/names.h"
#include "engine/spec/signature.h"
#include "engine/spec/sources.h"
#include "engine/spec/spec.h"
#include "engine/spec/syntax.h"

namespace refsynth::spec {

// Turns the regexes and label orders of queries into the spec's form. Constructing it does so for
// the namespaces' policies, to which queries may refer.
class PathResolver {
 public:
  PathResolver(const std::vector<Module>& modules, const Signature& signature, Sources& sources);

  // A query with its regex and order set.
  Query Resolve(ModuleId module, const syntax::Paths& paths);

 private:
  using Order = std::vector<std::pair<LabelId, LabelId>>;

  Regex ResolveRegex(ModuleId module, const syntax::Regex& regex);
  Regex Copy(const Regex& regex);
  Order ResolveOrder(ModuleId module, const syntax::Paths& paths);

  const Signature& signature_;
  Sources& sources_;
  NameTable policy_names_;
  std::vector<Query> policies_;
  // Of the regex being resolved.
  uint32_t size_ = 0;
};

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_PATHS_H_
