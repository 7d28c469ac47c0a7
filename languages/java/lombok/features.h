// Lombok's features, in the order in which it applies them to a class.
#ifndef REFSYNTH_LANGUAGES_JAVA_LOMBOK_FEATURES_H_
#define REFSYNTH_LANGUAGES_JAVA_LOMBOK_FEATURES_H_

#include "languages/java/lombok/class.h"

namespace refsynth::languages::java::lombok {

// @UtilityClass, @FieldDefaults, and what @Value and @Builder.Default do to fields.
void ChangeModifiers(Class& type);
// @Builder.
void AddBuilders(Class& type);
// The three annotations for constructors, and the constructors of @Data and @Value.
void AddConstructors(Class& type);
// @Getter, @Setter and @With, and the accessors of @Data and @Value.
void AddAccessors(Class& type);
// @ToString and @EqualsAndHashCode, also as parts of @Data and @Value.
void AddObjectMethods(Class& type);
// The loggers, and the locks of @Synchronized and @Locked.
void AddFields(Class& type);
// What a rename must leave alone because of the other features, or of Lombok's own code.
void AddPins(Class& type);

// `val`, `var` and @Cleanup, anywhere in the file.
void LowerLocals(File& file);

// Whether the class asks for a constructor by an annotation that is only for that.
bool HasConstructorAnnotation(const Class& type);
// Pins the fields, also of the classes around, that would obscure this name in generated code.
void PinObscuring(Class& type, std::string_view name);
// Makes a variable a constant if its value is one, after it has been made final.
void MakeFinal(File& file, NodeId declarator);

}  // namespace refsynth::languages::java::lombok

#endif  // REFSYNTH_LANGUAGES_JAVA_LOMBOK_FEATURES_H_
