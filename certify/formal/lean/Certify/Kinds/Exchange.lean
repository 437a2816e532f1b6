import Certify.Linear.Elimination
import Certify.Reduction

/-! The rule Exchange. A permutation turns each logical of one side into a logical of the other, of no more weight. -/
namespace Certify.Exchange
open Spec Products Elimination

def tableOf (entries : List (Nat × Nat)) : Table :=
  entries.foldr (fun entry table => table.add entry.1 entry.2) .empty

/-- Whether `image` has an inverse, and sends the other side's rows to rows that do the work of this side's. -/
def carries (n : Nat) (image inverse : Nat → Nat) (checks observables otherChecks otherObservables : Rows) : Bool :=
  let images (rows : Rows) := rows.map (·.map fun place => bif Nat.blt place n then image place else n)
  (List.range n).all (fun place => Nat.beq (inverse (image place)) place) &&
    spans n checks (images otherChecks) && spans n (images (otherChecks ++ otherObservables)) observables

def imageTable (permutation : List Nat) : Table := tableOf (permutation.zipIdx.map Prod.swap)

def check (side other : Problem) (permutation : List Nat) : Bool :=
  let image := imageTable permutation
  let inverse := tableOf permutation.zipIdx
  other.width == side.width &&
    carries side.width image.get inverse.get side.checks side.observables other.checks other.observables

theorem of_carries {n : Nat} {image inverse : Nat → Nat} {checks observables otherChecks otherObservables : Rows}
    (checked : carries n image inverse checks observables otherChecks otherObservables = true)
    {v : BitVec n} (logical : Logical checks observables v) :
    ∃ u : BitVec n, Logical otherChecks otherObservables u ∧ weight u ≤ weight v ∧
      ∀ place, u.getLsbD place = true → v.getLsbD (image place) = true := by
  simp only [carries, Bool.and_eq_true, List.all_eq_true, List.mem_range, Nat.beq_eq] at checked
  obtain ⟨⟨inverts, keepsChecks⟩, keepsObservables⟩ := checked
  obtain ⟨u, entry⟩ := exists_bitVec n fun place => v.getLsbD (image place)
  have moved (rows : Rows) : Kernel (matrix n rows) u ↔
      Kernel (matrix n (rows.map (·.map fun place => bif Nat.blt place n then image place else n))) v := by
    have same : u.getLsbD = fun place => v.getLsbD (bif Nat.blt place n then image place else n) := by
      funext place
      rw [entry]
      by_cases inside : place < n <;> simp [Bool.cond_eq_ite, inside]
    simp only [kernel_matrix, List.forall_mem_map, meets_map, same]
  have passes : Kernel (matrix n otherChecks) u :=
    (moved _).mpr fun row member => logical.1.dot_eq_false (of_spans keepsChecks row member)
  refine ⟨u, ⟨passes, fun even => logical.2 fun row member => ?_⟩, ?_, by simp [entry]⟩
  · have all := (moved _).mp (matrix_append .. ▸ kernel_append.mpr ⟨passes, even⟩)
    exact all.dot_eq_false (of_spans keepsObservables row member)
  · rw [weight.eq_1 v, List.countP_eq_length_filter, ← List.length_map inverse]
    refine ones_le_length fun place inside one => List.mem_map.mpr ⟨image place, ?_, inverts place inside⟩
    rw [entry, Bool.and_eq_true] at one
    exact List.mem_filter.mpr ⟨List.mem_range.mpr (BitVec.lt_of_getLsbD one.2), one.2⟩

theorem exists_logical {side other : Problem} {permutation : List Nat} (checked : check side other permutation = true)
    (word : Nat → Bool) (logical : side.IsLogical word) :
    ∃ u, other.IsLogical u ∧ ones other.width u ≤ ones side.width word ∧
      ∀ place, u place = true → word ((imageTable permutation).get place) = true := by
  obtain ⟨n, checks, observables⟩ := side
  obtain ⟨width, otherChecks, otherObservables⟩ := other
  simp only [check, Bool.and_eq_true, beq_iff_eq] at checked
  obtain ⟨rfl, carried⟩ := checked
  obtain ⟨v, entry⟩ := exists_bitVec width word
  obtain rfl : v.getLsbD = word := funext fun place => by simpa [entry place] using logical.fits place
  obtain ⟨u, otherLogical, rest⟩ := of_carries carried (logical_iff.mpr logical)
  exact ⟨_, logical_iff.mp otherLogical, rest⟩

theorem sound {side other : Problem} {permutation : List Nat} {lower : Nat}
    (checked : check side other permutation = true) (bound : other.AtLeast lower) : side.AtLeast lower := by
  intro word logical
  obtain ⟨u, otherLogical, light, -⟩ := exists_logical checked word logical
  exact Nat.le_trans (bound u otherLogical) light

end Certify.Exchange
