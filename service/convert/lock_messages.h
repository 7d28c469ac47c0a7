// Between complete locks and their messages, for the service and its C++ client alike. The token is
// left to the caller, who knows the files.
#ifndef REFSYNTH_SERVICE_CONVERT_LOCK_MESSAGES_H_
#define REFSYNTH_SERVICE_CONVERT_LOCK_MESSAGES_H_

#include "engine/refactor/locks.h"
#include "refsynth/v1/program.pb.h"

namespace refsynth::service {

void WriteLock(const DeclarationLock& lock, v1::DeclarationLock& out);
void WriteLock(const UseLock& lock, v1::UseLock& out);
DeclarationLock ReadLock(const v1::DeclarationLock& message, Span token);
// A kind or a dispatch that this version does not know is read as the default.
UseLock ReadLock(const v1::UseLock& message, Span token);

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_CONVERT_LOCK_MESSAGES_H_
