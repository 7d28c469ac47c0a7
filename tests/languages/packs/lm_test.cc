#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/languages/support/tested_language.h"

namespace refsynth {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

const TestedLanguage& LmPack() { return TestedLanguage::Get("lm"); }

TEST(Lm, PrefersOwnThenImportedThenEnclosingVariables) {
  EXPECT_EQ(
      LmPack().Lock("var x = 1 var y = 2 var z = 3 mod A { var x = 4 var y = 5 }\n"
                    "mod B { import A::* var x = 6 var u = x + y + (z) }"),
      "var x = 1 var y = 2 var z[[@4]] = 3 mod A[[@1]] { var x = 4 var y[[@3]] = 5 }\n"
      "mod B { import A[[->1]]::* var x[[@2]] = 6 var u = x[[->2]] + y[[->3]] + (z[[->4]]) }");
}

TEST(Lm, ReportsEachFaultOnce) {
  EXPECT_THAT(LmPack().Errors("var a = b var c = M.N.d"),
              ElementsAre("b: there is no variable b here", "M: there is no module M here"));
  EXPECT_THAT(LmPack().Errors("mod A { import B::* } mod B { var x = 1 } var y = A.x"),
              ElementsAre("x: there is no variable x here"));
}

TEST(Lm, DuplicatesAreErrorsOnlyWhenUsed) {
  EXPECT_THAT(LmPack().Errors("var x = 1 var x = 2"), IsEmpty());
  EXPECT_THAT(LmPack().Warnings("var x = 1 var x = 2"),
              ElementsAre("x: x is already declared here"));
  EXPECT_THAT(LmPack().Errors("var x = 1 var x = 2 var y = x"),
              ElementsAre("x: the variable x is ambiguous"));
}

TEST(Lm, FilesShareTheTopLevel) {
  EXPECT_EQ(LmPack().Rename("--- a.lm\nmod ^A { var x = 1 }\n--- b.lm\nvar y = A.x\n", "B"),
            "--- a.lm\nmod B { var x = 1 }\n--- b.lm\nvar y = B.x\n");
}

TEST(Lm, SyntaxErrorsNameWhatWasExpected) {
  EXPECT_THAT(LmPack().Errors("var mod = 1"), ElementsAre("mod: expected a name but found 'mod'"));
  EXPECT_THAT(LmPack().Errors("var x ="),
              ElementsAre(": expected an expression but found the end of the file"));
  EXPECT_THAT(LmPack().Errors("var x = 1 /* open"), ElementsAre("/*: the comment is never closed"));
  EXPECT_THAT(LmPack().Errors("var \x1b"), ElementsAre("\x1b: unexpected character '\\x1b'"));
  EXPECT_THAT(LmPack().Errors("var € = 1"), ElementsAre("€: unexpected character '€'"));
  EXPECT_THAT(LmPack().Errors("// one\rvar größe = 1 /* two */ var y = größe"), IsEmpty());
}

TEST(Lm, SynthesizesEveryPath) {
  EXPECT_THAT(LmPack().Candidates("mod P { mod Q { var v[[@v]] = 0 var w = [[->v]] } }"),
              ElementsAre(ElementsAre("v", "Q.v", "P.Q.v")));
}

TEST(Lm, RenameQualifiesWhatItWouldCapture) {
  EXPECT_EQ(LmPack().Rename("mod A { var ^x = 1 mod B { var y = 2 var z = x + y } }", "y"),
            "mod A { var y = 1 mod B { var y = 2 var z = A.y + y } }");
  EXPECT_EQ(LmPack().Rename("mod P { mod A { var x = 1 } mod B { mod ^C { } var y = A.x } }", "A"),
            "mod P { mod A { var x = 1 } mod B { mod A { } var y = P.A.x } }");
}

TEST(Lm, RenameRefusals) {
  EXPECT_EQ(LmPack().Rename("var ^x = 1 mod B { var y = 2 var z = x }", "y"), "refused: captured");
  EXPECT_EQ(LmPack().Rename("var ^x = 1 var y = 2", "y"), "refused: duplicate");
  EXPECT_EQ(LmPack().Rename("var ^x = 1", "import"), "refused: illegal name");
}

TEST(Lm, UnlockRequalifiesMovedCode) {
  EXPECT_EQ(LmPack().Unlock("mod A { var x[[@x]] = 1 } mod B { var y = x[[->x]] }"),
            "mod A { var x = 1 } mod B { var y = A.x }");
  EXPECT_EQ(LmPack().Unlock("var x[[@x]] = 1 mod A[[@A]] { } var y = A[[->A]].x[[->x]]"),
            "var x = 1 mod A { } var y = x");
}

}  // namespace
}  // namespace refsynth
