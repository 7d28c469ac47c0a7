#ifndef REFSYNTH_ENGINE_REPAIR_REPAIR_SITE_H_
#define REFSYNTH_ENGINE_REPAIR_REPAIR_SITE_H_

#include <optional>
#include <vector>

#include "engine/binding/analysis.h"
#include "engine/synthesis/holes.h"

namespace refsynth {

// A broken reference with the pack's respellings that apply to it. It turns them into forms for the
// search, and a spelling that the search found into the smallest edits of the text.
class RepairSite {
 public:
  struct Option {
    const RewriteRule* rule;  // Null for any reference whose qualifiers are the target's owners.
    NodeId node;              // What `from` matched.
    RewriteRule::Match match;
  };

  RepairSite(const Workspace& workspace, Site name);

  // The smallest node that holds what any option rewrites.
  Site hole() const { return {name_.file, hole_}; }
  const std::vector<Option>& options() const { return options_; }

  // The hole's text as it is, and as an option would have it.
  Form ExistingForm(const Analysis& analysis) const;
  Form FormOf(const Option& option, Analysis& analysis) const;
  // Nothing if the text cannot be edited so.
  std::optional<std::vector<Replacement>> Edit(const Option& option, const Spelling& spelling,
                                               const Holes& holes, const Analysis& analysis) const;

 private:
  void AddAnyReference();
  // `inner` stands for `node`; around it, the rest of the hole is kept.
  Form InContext(NodeId node, const Form& inner, const Analysis& analysis) const;
  // The printed text before, between and after the nodes of `kept`, to which it adds.
  std::vector<std::string> Gaps(const Spelling& spelling, const Holes& holes,
                                const Analysis& analysis, std::vector<NodeId>& kept) const;
  std::vector<std::string> Split(const Tree& marked) const;

  const Workspace& workspace_;
  const Syntax& syntax_;
  Site name_;
  NodeId hole_;
  std::vector<Option> options_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_REPAIR_SITE_H_
