package org.eigenbridge.solvers.verify.systems;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.eigenbridge.solvers.verify.Status;
import org.junit.jupiter.api.Test;

class JudgesArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.eigenbridge.solvers");

  @Test
  void controlNamesNoFirmStatus() {
    for (Status status : Status.values()) {
      if (status.isFirm()) {
        noClasses()
            .that()
            .resideInAPackage("..control..")
            .should()
            .accessField(Status.class, status.name())
            .check(CLASSES);
      }
    }
    noClasses()
        .that()
        .resideInAPackage("..control..")
        .should()
        .callMethod(Status.class, "values")
        .orShould()
        .callMethod(Status.class, "valueOf", String.class)
        .check(CLASSES);
  }

  @Test
  void theJudgesKnowNothingThatASearchChose() {
    noClasses()
        .that()
        .resideInAPackage("..verify.systems..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..control..", "..pipeline..", "..progress..", "..certify..")
        .orShould()
        .dependOnClassesThat()
        .haveSimpleName("Scaling")
        .check(CLASSES);
  }
}
