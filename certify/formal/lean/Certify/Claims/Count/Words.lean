import Certify.Statement
import Certify.Whole.Bound

/-! Checks that some words are distinct logicals of one weight, in time that is linear in their ones. -/
namespace Certify.Counting
open Spec Reduction
variable {n : Nat} {word other : Row} {rows : Rows}

/-- The word increases, and stays below n. -/
abbrev Formed (n : Nat) (word : Row) : Prop := word.Pairwise (· < ·) ∧ ∀ i ∈ word, i < n

theorem Formed.nodup (formed : Formed n word) : word.Nodup := formed.1.imp Nat.ne_of_lt

theorem Formed.getLsbD (formed : Formed n word) (i : Nat) : (vector n word).getLsbD i = true ↔ i ∈ word := by
  rw [getLsbD_vector, meets_beq_of_nodup formed.nodup]
  grind

theorem Formed.support (formed : Formed n word) : support n (vector n word).getLsbD = word := by
  refine List.Perm.eq_of_pairwise (le := (· < ·)) (by omega) (List.pairwise_lt_range.filter _) formed.1 ?_
  refine (List.perm_ext_iff_of_nodup (List.nodup_range.filter _) formed.nodup).mpr fun i => ?_
  rw [List.mem_filter, formed.getLsbD]
  grind

theorem Formed.weight (formed : Formed n word) : weight (vector n word) = word.length :=
  (length_support ..).symm.trans (congrArg _ formed.support)

/-- A vector that holds a word, and is no heavier, is that word. -/
theorem Formed.eq_vector {v : BitVec n} (formed : Formed n word) (holds : ∀ i ∈ word, v.getLsbD i = true)
    (light : Spec.weight v ≤ word.length) : vector n word = v := by
  refine BitVec.eq_of_getLsbD_eq fun i inside => Bool.eq_iff_iff.mpr ?_
  rw [formed.getLsbD]
  refine ⟨holds i, fun one => Classical.byContradiction fun missing => ?_⟩
  have more := (List.nodup_cons.mpr ⟨missing, formed.nodup⟩).length_le_of_subset (l₂ := Certify.support n v.getLsbD)
    fun place member => by grind [mem_support]
  rw [length_support] at more
  exact Nat.not_succ_le_self _ (Nat.le_trans more light)

/-- Whether the rows are in strictly increasing lexicographic order. -/
def ascending : Rows → Bool
  | first :: second :: rest => first < second && ascending (second :: rest)
  | _ => true

theorem pairwise_of_ascending (checked : ascending rows = true) : rows.Pairwise (· < ·) := by
  fun_induction ascending with
  | case1 first second rest ih =>
    rw [Bool.and_eq_true, decide_eq_true_eq] at checked
    have later := ih checked.2
    exact later.cons (List.forall_mem_cons.mpr ⟨checked.1, fun _ member =>
      List.lt_trans checked.1 (List.rel_of_pairwise_cons later member)⟩)
  | case2 rows short =>
    match rows with
    | [] | [_] => simp
    | _ :: _ :: _ => exact (short _ _ _ rfl).elim

theorem nodup_matrix (formed : WellFormed n rows) (checked : ascending rows = true) : (matrix n rows).Nodup := by
  refine List.pairwise_map.mpr ((pairwise_of_ascending checked).imp_of_mem fun {a b} first second less same => ?_)
  rw [← Formed.support (formed a first), same, Formed.support (formed b second)] at less
  exact List.lt_irrefl _ less

theorem Formed.meets_getD (formed : Formed n word) (rows : Rows) (index : Nat) :
    meets (sumOf (columnsOf n rows) word) (· == index) = meets (rows.getD index []) (vector n word).getLsbD := by
  rw [← meets_columnsOf (width := n) (v := (vector n word).getLsbD) fun _ => BitVec.lt_of_getLsbD, formed.support,
    meets_sumOf]

def areLogical (problem : Problem) (words : Rows) : Bool :=
  let checksOf := columnsOf problem.width problem.checks
  let observablesOf := columnsOf problem.width problem.observables
  words.all fun word =>
    let flipped := sumOf observablesOf word
    (sumOf checksOf word).isEmpty && flipped.any fun index => meets flipped (· == index)

theorem of_areLogical {problem : Problem} {words : Rows} (checked : areLogical problem words = true)
    (member : word ∈ words) (formed : Formed problem.width word) :
    Logical problem.checks problem.observables (vector problem.width word) := by
  simp only [areLogical, List.all_eq_true, Bool.and_eq_true, List.isEmpty_iff, List.any_eq_true] at checked
  obtain ⟨passes, index, -, odd⟩ := checked word member
  rw [Logical, kernel_matrix, kernel_matrix]
  refine ⟨fun row listed => ?_, fun even => ?_⟩
  · obtain ⟨index, found⟩ := List.getElem?_of_mem listed
    simpa [passes, found] using (formed.meets_getD problem.checks index).symm
  · rw [formed.meets_getD, meets_getD_eq_false even] at odd
    contradiction

end Certify.Counting
