#include "engine/spec/paths.h"

#include <algorithm>
#include <bitset>

#include "engine/spec/bounds.h"

namespace refsynth::spec {
namespace {

Regex Unary(Regex::Kind kind, Regex operand) {
  Regex regex{kind, 0, {}};
  regex.operands.push_back(std::move(operand));
  return regex;
}

// A strict partial order that stays transitively closed as pairs are added.
class LabelOrder {
 public:
  bool IsFull() const { return labels_.size() > kMaxOrderedLabels; }

  // Returns false if the pair would close a cycle.
  bool Add(LabelId nearer, LabelId farther) {
    const size_t near = IndexOf(nearer);
    const size_t far = IndexOf(farther);
    if (near == far || beyond_[far][near]) return false;
    for (size_t index = 0; index < labels_.size(); ++index) {
      if (index == near || beyond_[index][near]) beyond_[index].set(far) |= beyond_[far];
    }
    return true;
  }

  std::vector<std::pair<LabelId, LabelId>> Pairs() const {
    std::vector<std::pair<LabelId, LabelId>> pairs;
    for (size_t near = 0; near < labels_.size(); ++near) {
      for (size_t far = 0; far < labels_.size(); ++far) {
        if (beyond_[near][far]) pairs.emplace_back(labels_[near], labels_[far]);
      }
    }
    return pairs;
  }

 private:
  size_t IndexOf(LabelId label) {
    const auto index = static_cast<size_t>(std::ranges::find(labels_, label) - labels_.begin());
    if (index == labels_.size()) {
      labels_.push_back(label);
      beyond_.emplace_back();
    }
    return index;
  }

  std::vector<LabelId> labels_;
  // The pair that passes the limit may bring two labels.
  std::vector<std::bitset<kMaxOrderedLabels + 2>> beyond_;
};

}  // namespace

PathResolver::PathResolver(const std::vector<Module>& modules, const Signature& signature,
                           Sources& sources)
    : signature_(signature),
      sources_(sources),
      policy_names_("a 'resolve' policy for", NameTable::Visibility::kDirect, modules, sources) {
  for (ModuleId module = 0; module < modules.size(); ++module) {
    for (const syntax::Policy& policy : modules[module].syntax.policies) {
      signature.ResolveNamespace(module, policy.name);
      policy_names_.Declare(module, policy.name, static_cast<uint32_t>(policies_.size()));
      policies_.push_back(Resolve(module, policy.paths));
    }
  }
  policy_names_.ReportClashes();
}

Query PathResolver::Resolve(ModuleId module, const syntax::Paths& paths) {
  Query query;
  size_ = 0;
  query.regex = paths.regex ? ResolveRegex(module, *paths.regex) : Unary(Regex::Kind::kNot, {});
  if (paths.regex && size_ > kMaxRegexSize) {
    sources_.AddError(paths.regex->name.at, "this regex is too large");
  }
  query.order = ResolveOrder(module, paths);
  return query;
}

Regex PathResolver::ResolveRegex(ModuleId module, const syntax::Regex& regex) {
  using Kind = syntax::Regex::Kind;
  ++size_;
  std::vector<Regex> operands;
  operands.reserve(regex.operands.size());
  for (const syntax::Regex& operand : regex.operands) {
    operands.push_back(ResolveRegex(module, operand));
  }
  switch (regex.kind) {
    case Kind::kNothing:
      return {};
    case Kind::kEmptyPath:
      return {Regex::Kind::kEmptyPath, 0, {}};
    case Kind::kLabel:
      return {Regex::Kind::kLabel, signature_.ResolveLabel(module, regex.name).value_or(0), {}};
    case Kind::kPolicy: {
      const std::optional<uint32_t> policy = policy_names_.Resolve(module, regex.name);
      return policy ? Copy(policies_[*policy].regex) : Regex{};
    }
    case Kind::kConcat:
      return {Regex::Kind::kConcat, 0, std::move(operands)};
    case Kind::kOr:
      return {Regex::Kind::kOr, 0, std::move(operands)};
    case Kind::kAnd:
      return {Regex::Kind::kAnd, 0, std::move(operands)};
    case Kind::kNot:
      return {Regex::Kind::kNot, 0, std::move(operands)};
    case Kind::kStar:
      return {Regex::Kind::kStar, 0, std::move(operands)};
    case Kind::kPlus:
      operands.push_back(Unary(Regex::Kind::kStar, Copy(operands[0])));
      return {Regex::Kind::kConcat, 0, std::move(operands)};
    case Kind::kOptional:
      operands.push_back({Regex::Kind::kEmptyPath, 0, {}});
      return {Regex::Kind::kOr, 0, std::move(operands)};
  }
  return {};
}

// Stops at the size limit, as nested copies grow exponentially.
Regex PathResolver::Copy(const Regex& regex) {
  if (++size_ > kMaxRegexSize) return {};
  Regex copy{regex.kind, regex.label, {}};
  for (const Regex& operand : regex.operands) copy.operands.push_back(Copy(operand));
  return copy;
}

PathResolver::Order PathResolver::ResolveOrder(ModuleId module, const syntax::Paths& paths) {
  if (paths.order_policy) {
    const std::optional<uint32_t> policy = policy_names_.Resolve(module, *paths.order_policy);
    return policy ? policies_[*policy].order : Order();
  }
  const auto resolve = [&](syntax::Name name) {
    return name.text == "$" ? kEndOfPath : signature_.ResolveLabel(module, name);
  };
  LabelOrder order;
  for (const auto& [near_name, far_name] : paths.order) {
    const std::optional<LabelId> near = resolve(near_name);
    const std::optional<LabelId> far = resolve(far_name);
    if (near && far && !order.Add(*near, *far)) {
      sources_.AddError(near_name.at, "this pair makes the label order cyclic");
    }
    if (order.IsFull()) {
      sources_.AddError(near_name.at,
                        "this order has more than " + Counted(kMaxOrderedLabels, "label"));
      return {};
    }
  }
  return order.Pairs();
}

}  // namespace refsynth::spec
