import Certify.Columns
import Certify.Kinds.Circuit
import Certify.Whole.Bound

/-! A circuit's problem with other rows. An operator lists observables, and its row is the sum of theirs. -/
namespace Certify
open Spec Reduction Circuit Products

structure Faults where
  detectors : Nat
  observables : Nat
  faults : Rows
  d : Distance

namespace Faults

abbrev size (c : Faults) : Nat := c.detectors + c.observables
abbrev all (c : Faults) : Matrix c.size := matrix _ c.faults
abbrev Holds (c : Faults) : Prop := (Claim.circuit c.detectors c.observables c.faults c.d).Holds
/-- The operators as vectors, to be met with the sum of some faults. -/
abbrev vectors (c : Faults) (operators : Rows) : Matrix c.size := matrix _ (shift c.detectors operators)
abbrev Unseen (c : Faults) (total : BitVec c.size) : Prop := ∀ i < c.detectors, total.getLsbD i = false

def problem (c : Faults) (checks observables : Rows) : Problem :=
  let rows := rowsOf c.size c.faults
  ⟨c.faults.length, rows.toList.take c.detectors ++ (shift c.detectors checks).map (sumOf rows),
    (shift c.detectors observables).map (sumOf rows)⟩

variable {c : Faults} {checks observables : Rows} {lower : Nat} {byDistance : Bool}

theorem meets_row (c : Faults) (v : Nat → Bool) (i : Nat) :
    meets ((rowsOf c.size c.faults).getD i []) v = (sum (pick v c.all)).getLsbD i := by
  by_cases inside : i < c.size
  · simpa [size_rowsOf, inside] using meets_rowsOf c.faults 0 v inside
  · simp [size_rowsOf, inside, BitVec.getLsbD_of_ge _ _ (Nat.le_of_not_lt inside)]

theorem even_sums (c : Faults) (v : Nat → Bool) (operators : Rows) :
    (∀ row ∈ (shift c.detectors operators).map (sumOf (rowsOf c.size c.faults)), meets row v = false) ↔
      Kernel (c.vectors operators) (sum (pick v c.all)) := by
  simp only [kernel_matrix, List.forall_mem_map, meets_sumOf, meets_row]

theorem even_detectors (c : Faults) (v : Nat → Bool) :
    (∀ row ∈ (rowsOf c.size c.faults).toList.take c.detectors, meets row v = false) ↔
      c.Unseen (sum (pick v c.all)) := by
  have length := size_rowsOf (n := c.size) c.faults 0
  have : c.detectors ≤ c.size := Nat.le_add_right ..
  simp only [Unseen, ← meets_row, List.forall_mem_iff_forall_getElem, List.length_take, List.getElem_take,
    Array.getD_eq_getD_getElem?]
  generalize rowsOf c.size c.faults = rows at length
  constructor <;> intro even i _ <;> have := even i <;> grind

theorem logical_iff {width : Nat} (v : BitVec width) :
    Logical (c.problem checks observables).checks (c.problem checks observables).observables v ↔
      (c.Unseen (sum (pick v.getLsbD c.all)) ∧ Kernel (c.vectors checks) (sum (pick v.getLsbD c.all))) ∧
        ¬ Kernel (c.vectors observables) (sum (pick v.getLsbD c.all)) := by
  rw [← even_detectors, ← even_sums, ← even_sums, ← List.forall_mem_append, Logical, kernel_matrix, kernel_matrix]
  rfl

/-- A bound on the logical errors that meet the checks evenly, and some observable oddly. -/
def lowerBound (c : Faults) (checks observables : Rows) (lower : Nat) (byDistance : Bool) : Reduction :=
  lowerBoundBeyond c.d.lower byDistance (c.problem checks observables) lower

theorem lower_le (holds : c.Holds) (done : (c.lowerBound checks observables lower byDistance).Done)
    {chosen : Matrix c.size} (error : IsLogicalError c.detectors c.all chosen)
    (even : Kernel (c.vectors checks) (sum chosen)) (odd : ¬ Kernel (c.vectors observables) (sum chosen)) :
    lower ≤ chosen.length := by
  obtain known | bound := of_lowerBoundBeyond done
  · exact Nat.le_trans known (holds.2.lower_le chosen error)
  · obtain ⟨v, rfl⟩ := exists_pick error.1
    have logical := Spec.logical_iff.mp ((logical_iff v).mpr ⟨⟨error.2.1, even⟩, odd⟩)
    rw [length_pick]
    have same : c.all.length = c.faults.length := length_matrix _
    generalize v.getLsbD = word at logical
    rw [same] at logical ⊢
    exact bound word logical

/-- The detectors and observables that the witness's faults flip. -/
def effect (c : Faults) (witness : Row) : Row :=
  let columns := columnTable c.faults.length [witness]
  let rows := rowsOf c.size c.faults
  (List.range c.size).filter fun i => (syndrome columns (rows.getD i [])).testBit 0

theorem exists_effect (c : Faults) (witness : Row) :
    ∃ chosen, chosen.Sublist c.all ∧ chosen.length ≤ witness.length ∧
      sum chosen = vector c.size (c.effect witness) := by
  refine ⟨pick (vector c.faults.length witness).getLsbD c.all, pick_sublist .., ?_, ?_⟩
  · rw [length_pick]
    exact ones_le_length fun i _ one => mem_of_meets (by rw [getLsbD_vector, Bool.and_eq_true] at one; exact one.2)
  · refine BitVec.eq_of_getLsbD_eq fun i inside => ?_
    rw [← meets_row, getLsbD_vector, effect, meets_beq_of_nodup (List.nodup_range.filter _), ← dot_vector]
    simp only [List.mem_filter, List.mem_range, inside, testBit_syndrome [witness] _ (i := 0) (by simp)]
    simp

end Faults
end Certify
