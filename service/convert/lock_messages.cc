#include "service/convert/lock_messages.h"

#include "service/convert/text.h"

namespace refsynth::service {

// The engine's enums count as the API's do.
static_assert(static_cast<int>(UseLock::Kind::kInstance) == v1::UseKind_MAX);
static_assert(static_cast<int>(UseLock::Dispatch::kDirect) == v1::Dispatch_MAX);

void WriteLock(const DeclarationLock& lock, v1::DeclarationLock& out) {
  out.set_id(ValidUtf8(lock.id));
  out.set_spelling(ValidUtf8(lock.spelling));
  if (!lock.owner.empty()) out.set_owner(ValidUtf8(lock.owner));
  for (const std::string& supertype : lock.supertypes) out.add_supertypes(ValidUtf8(supertype));
  for (const auto& [method, overridden] : lock.joins) {
    v1::Join& join = *out.add_joins();
    join.set_method(ValidUtf8(method));
    join.set_overridden(ValidUtf8(overridden));
  }
  out.set_faulty(lock.faulty);
  out.set_looked_up(lock.looked_up);
  out.set_misfiled(lock.misfiled);
}

void WriteLock(const UseLock& lock, v1::UseLock& out) {
  out.set_kind(static_cast<v1::UseKind>(lock.kind));
  out.set_target(ValidUtf8(lock.target));
  // Most of these are empty, and setting one allocates.
  if (!lock.instance.empty()) out.set_instance(ValidUtf8(lock.instance));
  if (!lock.site.empty()) out.set_site(ValidUtf8(lock.site));
  if (!lock.signature.empty()) out.set_signature(ValidUtf8(lock.signature));
  if (!lock.receiver.empty()) out.set_receiver(ValidUtf8(lock.receiver));
  if (!lock.manner.empty()) out.set_manner(ValidUtf8(lock.manner));
  out.set_dispatch(static_cast<v1::Dispatch>(lock.dispatch));
  out.set_namesakes(lock.namesakes);
  out.set_idle(lock.idle);
  out.set_faulty(lock.faulty);
}

DeclarationLock ReadLock(const v1::DeclarationLock& message, Span token) {
  DeclarationLock lock{.token = token,
                       .id = message.id(),
                       .spelling = message.spelling(),
                       .owner = message.owner(),
                       .supertypes = {message.supertypes().begin(), message.supertypes().end()},
                       .faulty = message.faulty(),
                       .looked_up = message.looked_up(),
                       .misfiled = message.misfiled()};
  for (const v1::Join& join : message.joins())
    lock.joins.emplace_back(join.method(), join.overridden());
  return lock;
}

UseLock ReadLock(const v1::UseLock& message, Span token) {
  const int kind = v1::UseKind_IsValid(message.kind()) ? message.kind() : 0;
  const int dispatch = v1::Dispatch_IsValid(message.dispatch()) ? message.dispatch() : 0;
  return {.token = token,
          .kind = static_cast<UseLock::Kind>(kind),
          .target = message.target(),
          .instance = message.instance(),
          .site = message.site(),
          .signature = message.signature(),
          .dispatch = static_cast<UseLock::Dispatch>(dispatch),
          .receiver = message.receiver(),
          .manner = message.manner(),
          .namesakes = message.namesakes(),
          .faulty = message.faulty(),
          .idle = message.idle()};
}

}  // namespace refsynth::service
