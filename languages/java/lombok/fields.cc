// Loggers and locks.
#include <array>
#include <utility>

#include "languages/java/lombok/features.h"

namespace refsynth::languages::java::lombok {
namespace {

constexpr auto kLoggers = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"CommonsLog", "org.apache.commons.logging.Log"},
    {"Flogger", "com.google.common.flogger.FluentLogger"},
    {"JBossLog", "org.jboss.logging.Logger"},
    {"Log", "java.util.logging.Logger"},
    {"Log4j", "org.apache.log4j.Logger"},
    {"Log4j2", "org.apache.logging.log4j.Logger"},
    {"Slf4j", "org.slf4j.Logger"},
    {"XSlf4j", "org.slf4j.ext.XLogger"},
});

void AddLogger(Class& type, Term logger, Term value = Apply("NullLiteral")) {
  const Config& config = type.file.config;
  type.AddField({.role = "log",
                 .name = {config.Text("lombok.log.fieldname", "log"), type.name.range},
                 .visibility = "IsPrivate",
                 .is_static = config.Flag("lombok.log.fieldisstatic").value_or(true),
                 .is_final = true,
                 .type = std::move(logger)},
                List({std::move(value)}));
}

// The arguments that the first parenthesis of a custom logger's declaration asks for.
Terms FactoryArguments(std::string_view list) {
  Terms arguments;
  for (list = list.substr(0, list.find(')')); !list.empty();) {
    arguments.push_back(list.starts_with("TYPE")
                            ? Apply("ClassLiteral", {LibraryType("java.lang.Object")})
                            : Apply(list.starts_with("NULL") ? "NullLiteral" : "TextLiteral"));
    list.remove_prefix(std::min(list.find(','), list.size() - 1) + 1);
  }
  return arguments;
}

// The declaration is `[LOGGER] FACTORY.METHOD(ARGUMENTS)`. A rename cannot follow into
// lombok.config, so the call is spelled out and shows such a rename as a new error.
void AddCustomLogger(Class& type, Range range) {
  const std::string text = type.file.config.Text("lombok.log.custom.declaration", "");
  const size_t parenthesis = text.find('(');
  const size_t dot = text.rfind('.', parenthesis);
  const size_t space = text.rfind(' ', dot);
  if (parenthesis == std::string::npos || dot == std::string::npos) {
    return type.Unforeseen("no lombok.config says what Lombok's @CustomLog adds");
  }
  const std::string factory = text.substr(0, dot).substr(space + 1);
  const std::string logger = space == std::string::npos ? factory : text.substr(0, text.find(' '));
  Term method = Apply("Dot", {Apply("TypeExpr", {NamedType(factory, {}, range)}),
                              String(text.substr(dot + 1, parenthesis - dot - 1), range)});
  AddLogger(type, NamedType(logger, {}, range),
            Apply("Call", {std::move(method), List(FactoryArguments(text.substr(parenthesis + 1)))},
                  range));
}

void AddLock(Class& type, const Annotation& annotation, NodeId method, Term lock) {
  if (!annotation) return;
  if (!annotation.Text("value").empty()) return type.Mention(annotation.Words("value")[0]);
  const Tree& tree = type.file.tree;
  const bool is_static = tree.Text(Parts<6>(tree, tree.Children(method)[0])[1]) == "Yes";
  const std::string name = is_static ? "$LOCK" : "$lock";
  if (const Variable* written = type.FindField(name)) {
    return type.Pin(written->name, "Lombok locks this field because of its name");
  }
  type.AddField({.role = is_static ? "staticlock" : "lock",
                 .name = {name, type.name.range},
                 .visibility = "IsPrivate",
                 .is_static = is_static,
                 .is_final = true,
                 .type = std::move(lock)},
                List({Apply("NullLiteral")}));
}

}  // namespace

void AddFields(Class& type) {
  for (const auto& [annotation, logger] : kLoggers) {
    if (!type.Annotated(annotation)) continue;
    AddLogger(type, LibraryType(logger));
    PinObscuring(type, logger.substr(0, logger.find('.')));
  }
  if (const Annotation custom = type.Annotated("CustomLog")) AddCustomLogger(type, custom.range());
  for (const Routine& method : type.routines) {
    if (!method.node) continue;
    const auto add = [&](std::string_view annotation, std::string_view lock) {
      AddLock(type, type.Annotated(method, annotation), *method.node, LibraryType(lock));
    };
    add("Synchronized", "java.lang.Object");
    add("Locked", "java.util.concurrent.locks.Lock");
    add("Locked.Read", "java.util.concurrent.locks.ReadWriteLock");
    add("Locked.Write", "java.util.concurrent.locks.ReadWriteLock");
  }
}

}  // namespace refsynth::languages::java::lombok
