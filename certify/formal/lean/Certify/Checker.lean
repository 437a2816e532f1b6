import Certify.Claims
import Certify.Proof

/-! The checker, and the theorem that it accepts only true claims. -/
namespace Certify
open Spec

/-- Nothing is assumed of the hints: the theorem holds for all of them. -/
structure Hints where
  kind : KindHint
  /-- One for each goal that the reductions leave. -/
  proofs : List Proof
  /-- One for each further claim. -/
  further : List Claims.Hint

instance : Input Hints := ⟨return ⟨← input, ← input, ← readLastList⟩⟩

def goalJobs : List Goal → List Proof → List Job
  | [], _ => []
  | _ :: _, [] => [⟨"a lower bound has no proof", fun _ => false⟩]
  | goal :: goals, proof :: proofs => proof.jobs goal.problem goal.lower ++ goalJobs goals proofs

theorem of_goalJobs {goals : List Goal} {proofs : List Proof} (pass : Pass (goalJobs goals proofs)) :
    ∀ goal ∈ goals, goal.problem.AtLeast goal.lower := by
  fun_induction goalJobs with
  | case1 => nofun
  | case2 => simp at pass
  | case3 _ _ _ _ ih =>
    rw [pass_append] at pass
    exact List.forall_mem_cons.mpr ⟨Proof.sound pass.1, ih pass.2⟩

def jobs (claim : Claim) (further : List Further) (hints : Hints) : List Job :=
  let reduction := reduce claim hints.kind ++ Claims.reduce claim hints.kind further hints.further
  reduction.jobs ++ goalJobs reduction.goals hints.proofs

def check (claim : Claim) (further : List Further) (hints : Hints) : Bool :=
  (jobs claim further hints).all fun job => job.run ()

theorem check_sound (claim : Claim) (further : List Further) (hints : Hints) :
    check claim further hints = true → claim.Holds ∧ ∀ more ∈ further, more.Holds claim := by
  intro accepted
  have ⟨passed, proved⟩ := pass_append.mp (List.all_eq_true.mp accepted)
  have ⟨reduced, rest⟩ := Reduction.done_append.mp ⟨passed, of_goalJobs proved⟩
  exact ⟨reduce_sound reduced, Claims.sound reduced rest⟩

end Certify
