import Certify.Kernel.Rows
import Certify.Rules.Search.Roots

/-! Checks that a permutation is a symmetry of the problem, and keeps the surcharges. -/
namespace Certify.Kernel
open Search
noncomputable section

structure Symmetry where
  image : Table
  inverse : Table
  /-- For each check, the rows that add up to its image. -/
  checks : List (List Nat)
  /-- For each observable, the rows that add up to its inverse image. -/
  observables : List (List Nat)

def moveBy (width : Nat) (table : Table) (c : Nat) : Nat := Bool.rec (table.get c) c (Nat.ble width c)

theorem moveBy_outside {width c : Nat} (table : Table) (outside : width ≤ c) : moveBy width table c = c := by
  rw [moveBy, Nat.ble_eq_true_of_le outside]

def Symmetry.check (s : Setting) (g : Grid) (symmetry : Symmetry) : Bool :=
  let move := moveBy g.width symmetry.1
  let back := moveBy g.width symmetry.2
  s.listed.isEmpty &&
  everyBelow g.width (fun c => both (both (Nat.beq (back (move c)) c) (Nat.beq (move (back c)) c))
    (Nat.beq (s.surcharge (move c)) (s.surcharge c))) &&
  g.areSums g.height (xorOf fun c => bit (move c)) s.problem.checks symmetry.checks &&
  g.areSums g.columns.bits (xorOf fun c => bit (back c)) s.problem.observables symmetry.observables

theorem xorOf_moved (move : Nat → Nat) (row : Row) : xorOf (fun c => bit (move c)) row = setOf (row.map move) := by
  induction row <;> simp_all [setOf]

theorem Symmetry.of_check {s : Setting} {g : Grid} {symmetry : Symmetry} (holds : g.Holds s.problem)
    (checked : symmetry.check s g = true) : s.Symmetry (moveBy g.width symmetry.image) := by
  simp only [check, Bool.and_eq_true] at checked
  obtain ⟨⟨⟨noList, permutes⟩, checks⟩, observables⟩ := checked
  let move := moveBy g.width symmetry.image
  let back := moveBy g.width symmetry.inverse
  have undoes (c : Nat) : (back (move c) = c ∧ move (back c) = c) ∧ s.surcharge (move c) = s.surcharge c := by
    rcases Nat.lt_or_ge c g.width with inside | outside
    · simpa using of_everyBelow permutes c inside
    · simp [move, back, moveBy_outside _ outside]
  have passes (v) (logical : s.problem.IsLogical v) (row) (member : row ∈ s.problem.checks) :
      meets (row.map move) v = false := by
    have even := Grid.even_of_areSums checks (holds.even logical) row member
    rwa [xorOf_moved, holds.width, isOdd_setOf logical.fits, ← holds.width] at even
  refine ⟨fun a b same => by rw [← (undoes a).1.1, ← (undoes b).1.1]; exact congrArg back same,
    fun c outside => moveBy_outside _ (holds.width ▸ outside), fun c => (undoes c).2, passes, fun v logical => ?_,
    by simp [List.isEmpty_iff.1 noList]⟩
  false_or_by_contra
  rename_i none
  have fits (c) (held : v (move c) = true) : c < g.width := Nat.lt_of_not_le fun outside => by
    have := logical.fits _ held
    rw [show move c = c from moveBy_outside _ outside, ← holds.width] at this
    omega
  have moved (row : Row) : isOdd g.width (setOf row) (fun c => v (move c)) = meets (row.map move) v := by
    rw [isOdd_setOf fits, meets_map]
  have allEven (r) (inside : r < g.columns.bits) : isOdd g.width (g.row r) (fun c => v (move c)) = false := by
    rcases holds.rest r inside with low | ⟨row, member, same⟩
    · exact holds.passes _ (fun row member => moved row ▸ passes v logical row member) r low
    · exact same ▸ moved row ▸ Bool.eq_false_iff.2 fun odd => none ⟨row, member, odd⟩
  obtain ⟨row, member, odd⟩ := logical.flips
  have even := Grid.even_of_areSums observables allEven row member
  rw [xorOf_moved, moved, meets_map, meets_map, meets_congr fun c _ => congrArg v (undoes c).1.2, odd] at even
  contradiction

end
end Certify.Kernel
