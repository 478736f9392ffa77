package org.eigenbridge.solvers;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.cones.ConeIterate;
import org.eigenbridge.solvers.cones.ConicForm;
import org.eigenbridge.solvers.problem.Coordinates;
import org.eigenbridge.solvers.problem.Position;
import org.eigenbridge.solvers.problem.Scaling;
import org.eigenbridge.solvers.verify.Verdict;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String ROOT = "org.eigenbridge.solvers.";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.eigenbridge.solvers");

  /** From the bottom up. Packages of one layer do not know each other. */
  private static final List<Set<String>> LAYERS =
      List.of(
          Set.of("linalg"),
          Set.of("problem"),
          Set.of("progress", "kkt"),
          Set.of("cones"),
          Set.of("verify"),
          Set.of("certify"),
          Set.of("spectral"),
          Set.of(
              "transform", "interior", "lagrangian", "bundle", "newton", "nonconvex", "smoothing"),
          Set.of("verify.systems"),
          Set.of("pipeline", "lifting"),
          Set.of("control"));

  private static int layer(JavaClass type) {
    String name = type.getPackageName().substring(ROOT.length());
    return IntStream.range(0, LAYERS.size())
        .filter(k -> LAYERS.get(k).contains(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError(name + " is in no layer"));
  }

  @Test
  void packagesDependDownwardsOnly() {
    for (JavaClass type : CLASSES) {
      for (Dependency dependency : type.getDirectDependenciesFromSelf()) {
        JavaClass target = dependency.getTargetClass();
        if (target.getPackageName().startsWith(ROOT)
            && !target.getPackageName().equals(type.getPackageName())) {
          assertTrue(layer(target) < layer(type), dependency.getDescription());
        }
      }
    }
  }

  @Test
  void theVerifierKnowsNothingThatASolverChose() {
    noClasses()
        .that()
        .resideInAPackage("..verify..")
        .should()
        .dependOnClassesThat(
            belongToAnyOf(
                    Scaling.class,
                    Coordinates.class,
                    Position.class,
                    ConeIterate.class,
                    ConicForm.class)
                .or(resideInAnyPackage("..progress..", "..kkt..")))
        .check(CLASSES);
  }

  @Test
  void onlyTheVerifierMakesAVerdict() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..verify..")
        .should()
        .callConstructorWhere(target(owner(equivalentTo(Verdict.class))))
        .check(CLASSES);
  }

  @Test
  void solversDoNoInputOrOutput() {
    GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(CLASSES);
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.io..", "java.nio.file..", "java.net..", "io.grpc..", "com.google.protobuf..")
        .check(CLASSES);
  }

  @Test
  void onlyTheKernelsKnowTheBackEnds() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..linalg..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.bytedeco..", "org.ejml..")
        .check(CLASSES);
  }
}
