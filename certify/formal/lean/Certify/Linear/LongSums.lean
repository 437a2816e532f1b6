import Certify.Columns
import Certify.Linear.Basic

/-! Sums with many terms, as a symmetry of a code with many logical qubits has. Adding bit sets then beats merging lists. -/
namespace Certify
open Spec

/-- A row in which each column stands an even number of times is zero. -/
theorem meets_eq_false_of_cancels (v : Nat → Bool) :
    ∀ row : Row, (∀ i, meets row (· == i) = false) → meets row v = false
  | [], _ => rfl
  | column :: rest, cancels => by
    have again : column ∈ rest := by
      false_or_by_contra
      have absent : meets rest (· == column) = false := meets_eq_false (by grind)
      simpa [absent] using cancels column
    have shorter (u : Nat → Bool) : meets (column :: rest) u = meets (rest.erase column) u := by
      rw [meets_cons, meets_perm (List.perm_cons_erase again), meets_cons]
      xor_rfl
    rw [shorter]
    exact meets_eq_false_of_cancels v (rest.erase column) fun i => shorter _ ▸ cancels i
termination_by row => row.length
decreasing_by exact Nat.lt_succ_of_le List.length_erase_le

def sumOfBits (bits : Array Nat) (terms : List Nat) : Nat := terms.foldr (fun term sum => bits.getD term 0 ^^^ sum) 0

theorem testBit_sumOfBits (rows : Array Row) (terms : List Nat) (i : Nat) :
    (sumOfBits (rows.map bitsOf) terms).testBit i = meets (sumOf rows terms) (· == i) := by
  have entry (term : Nat) : (rows.map bitsOf).getD term 0 = bitsOf (rows.getD term []) := by
    by_cases inside : term < rows.size <;> simp [inside, bitsOf]
  rw [meets_sumOf]
  induction terms with
  | nil => simp [sumOfBits]
  | cons term rest ih => rw [meets_cons, ← ih, ← testBit_bitsOf, ← entry, ← Nat.testBit_xor]; rfl

/-- Making the bit sets pays if the sums use each row this often, on average. -/
def usesForBits : Nat := 16

/-- As `areSumsOf`, by the faster way. -/
def areLongSumsOf (rows : Array Row) (sums : List (List Nat)) (targets : List Row) : Bool :=
  if (sums.map List.length).sum ≤ usesForBits * rows.size then areSumsOf rows sums targets
  else
    let bits := rows.map bitsOf
    targets.map bitsOf == sums.map (sumOfBits bits)

theorem odd_of_areLongSumsOf {rows targets : List Row} {sums : List (List Nat)} {v : Nat → Bool}
    (checked : areLongSumsOf rows.toArray sums targets = true) (odd : ∃ row ∈ targets, meets row v = true) :
    ∃ row ∈ rows, meets row v = true := by
  unfold areLongSumsOf at checked
  split at checked
  · exact odd_of_areSumsOf checked odd
  obtain ⟨target, member, odd⟩ := odd
  obtain ⟨terms, -, same⟩ := List.mem_map.1 (eq_of_beq checked ▸ List.mem_map_of_mem (f := bitsOf) member)
  have cancels := meets_eq_false_of_cancels v (target ++ sumOf rows.toArray terms) fun i => by
    rw [meets_append, ← testBit_sumOfBits, same, testBit_bitsOf, Bool.xor_self]
  false_or_by_contra
  have even := meets_sumOf_eq_false (rows := rows) (v := v) (by simp_all) terms
  simp [odd, even] at cancels

end Certify
