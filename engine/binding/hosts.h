#ifndef REFSYNTH_ENGINE_BINDING_HOSTS_H_
#define REFSYNTH_ENGINE_BINDING_HOSTS_H_

#include <map>
#include <vector>

#include "engine/binding/analysis.h"

namespace refsynth {

// The classes and members whose declarations stand around a token. Such a declaration is the node
// that has its name as a child.
class Hosts {
 public:
  explicit Hosts(const Analysis& analysis) : analysis_(analysis) {}

  // Their name tokens, innermost first. A host's own name lies inside it.
  std::vector<TermId> Around(Span token);
  // 0 if there is none.
  TermId ClassAround(Span token);

 private:
  struct Host {
    TermId name;
    uint32_t outer;
  };
  struct File {
    // The first stands for none.
    std::vector<Host> hosts;
    std::vector<uint32_t> host_by_node;
  };

  const File& Survey(uint32_t file);

  const Analysis& analysis_;
  std::map<uint32_t, File> files_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_HOSTS_H_
