import Certify.Reduction

/-! The lower bound of a further claim: by the rule `distance`, or else as a goal for the other rules. -/
namespace Certify.Reduction

def refuse (fault : String) : Reduction := require fault fun _ => false

@[simp] theorem done_refuse {fault : String} : ¬ (refuse fault).Done := by simp [refuse, done_require]

/-- `known` is the lower bound on d. -/
def lowerBoundBeyond (known : Nat) (byDistance : Bool) (problem : Problem) (lower : Nat) : Reduction :=
  if byDistance then require "Distance: `lower` is above the lower bound on d" fun _ => lower ≤ known
  else ⟨[], [⟨problem, lower⟩]⟩

theorem of_lowerBoundBeyond {known lower : Nat} {byDistance : Bool} {problem : Problem}
    (done : (lowerBoundBeyond known byDistance problem lower).Done) : lower ≤ known ∨ problem.AtLeast lower := by
  unfold lowerBoundBeyond at done
  split at done
  · exact .inl (by simpa using done_require.mp done)
  · exact .inr (done.2 ⟨problem, lower⟩ (List.mem_singleton_self _))

end Certify.Reduction

theorem Certify.Spec.Distance.Holds.lower_le {α : Type} {Logical : α → Prop} {weight : α → Nat} {d : Distance}
    (holds : d.Holds Logical weight) (v : α) (logical : Logical v) : d.lower ≤ weight v := by
  cases d with
  | between lower upper => exact holds.1 v logical
  | undefined => exact Nat.zero_le _
