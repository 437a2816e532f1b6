import Certify.Kinds.Circuit
import Certify.Kinds.Paulis
import Certify.Whole.Bound

/-! The lightest words of a problem correspond one to one with the lightest Paulis, or sets of faults. -/
namespace Certify.Counting
open Spec Paulis Circuit

/-- `f` maps the logicals A onto the logicals B. It adds no weight, and is one to one where it keeps the weight. -/
structure Matching {α β : Type} (A : α → Prop) (weightA : α → Nat) (B : β → Prop) (weightB : β → Nat)
    (f : α → β) : Prop where
  forth : ∀ a, A a → B (f a) ∧ weightB (f a) ≤ weightA a
  back : ∀ b, B b → ∃ a, A a ∧ f a = b ∧ weightA a ≤ weightB b
  injective : ∀ a a', weightB (f a) = weightA a → weightB (f a') = weightA a' → f a = f a' → a = a'

section
variable {α β : Type} {A : α → Prop} {weightA : α → Nat} {B B' : β → Prop} {weightB : β → Nat} {f : α → β}

theorem Matching.congr (matching : Matching A weightA B weightB f) (same : ∀ b, B b ↔ B' b) :
    Matching A weightA B' weightB f :=
  (funext fun b => propext (same b) : B = B') ▸ matching

theorem Matching.refl : Matching A weightA A weightA id :=
  ⟨fun _ logical => ⟨logical, Nat.le_refl _⟩, fun a logical => ⟨a, logical, rfl, Nat.le_refl _⟩, fun _ _ _ _ => id⟩

theorem Matching.count {count : Count} (matching : Matching A weightA B weightB f) (holds : count.Holds A weightA) :
    count.Holds B weightB := by
  obtain ⟨lower, listed, distinct, number, logicals, complete⟩ := holds
  have lowerB (b) (logical : B b) : count.weight ≤ weightB b :=
    (matching.back b logical).elim fun a ⟨isLogical, _, light⟩ => Nat.le_trans (lower a isLogical) light
  have kept (a) (member : a ∈ listed) : B (f a) ∧ weightB (f a) = weightA a := by
    have ⟨logical, light⟩ := matching.forth a (logicals a member).1
    exact ⟨logical, Nat.le_antisymm light ((logicals a member).2 ▸ lowerB _ logical)⟩
  refine ⟨lowerB, listed.map f, List.pairwise_map.mpr (distinct.imp_of_mem fun first second differ same => ?_),
    by simpa, List.forall_mem_map.mpr fun a member => ⟨(kept a member).1, (kept a member).2.trans (logicals a member).2⟩,
    fun exact b logical same => ?_⟩
  · exact differ (matching.injective _ _ (kept _ first).2 (kept _ second).2 same)
  · obtain ⟨a, isLogical, rfl, light⟩ := matching.back b logical
    exact List.mem_map_of_mem (complete exact a isLogical (Nat.le_antisymm (same ▸ light) (lower a isLogical)))

end

theorem Matching.atLeast {β : Type} {B : β → Prop} {weightB : β → Nat} {problem : Problem} {lower : Nat}
    {f : BitVec problem.width → β} (matching : Matching (Logical problem.checks problem.observables) weight B weightB f)
    (bound : ∀ b, B b → lower ≤ weightB b) : problem.AtLeast lower := by
  intro word logical
  obtain ⟨v, entry⟩ := exists_bitVec problem.width word
  obtain rfl : v.getLsbD = word := funext fun place => by simpa [entry place] using logical.fits place
  have ⟨isLogical, light⟩ := matching.forth v (logical_iff.mpr logical)
  exact Nat.le_trans (bound _ isLogical) light

/-! ## Paulis -/

variable {n : Nat}

theorem product_unique {v : BitVec (3 * n)} {p q : BitVec (2 * n)} (first : IsProduct v p) (second : IsProduct v q) :
    p = q := by
  refine BitVec.eq_of_getLsbD_eq fun place inside => ?_
  by_cases isX : place < n
  · rw [(first place isX).1, (second place isX).1]
  · rw [show place = n + (place - n) by omega, (first _ (by omega)).2, (second _ (by omega)).2]

theorem eq_of_total_eq {f g : Nat → Nat} (le : ∀ qubit < n, f qubit ≤ g qubit) (same : total f n = total g n) :
    ∀ qubit < n, f qubit = g qubit := by
  induction n with
  | zero => nofun
  | succ n ih =>
    have ⟨earlier, last⟩ := Nat.forall_lt_succ_right.mp le
    have := total_le earlier
    rw [total, total] at same
    exact Nat.forall_lt_succ_right.mpr ⟨ih earlier (by omega), by omega⟩

/-- A word that is as light as its Pauli holds at most one column of each qubit, and so the Pauli says which. -/
theorem columns_of_product {v : BitVec (3 * n)} {p : BitVec (2 * n)} (product : IsProduct v p)
    (same : qubitsTouched p = weight v) {qubit : Nat} (inside : qubit < n) :
    v.getLsbD (3 * qubit) = (p.getLsbD qubit && !p.getLsbD (n + qubit)) ∧
    v.getLsbD (3 * qubit + 1) = (p.getLsbD qubit && p.getLsbD (n + qubit)) ∧
    v.getLsbD (3 * qubit + 2) = (!p.getLsbD qubit && p.getLsbD (n + qubit)) := by
  rw [qubitsTouched_eq, weight_eq] at same
  have single := eq_of_total_eq (fun _ => product.touches_le) same qubit inside
  revert single
  rw [touches, columnsOn, (product qubit inside).1, (product qubit inside).2]
  cases v.getLsbD (3 * qubit) <;> cases v.getLsbD (3 * qubit + 1) <;> cases v.getLsbD (3 * qubit + 2) <;> decide

theorem matching_paulis (n : Nat) (S L : Rows) :
    ∃ f, Matching (Logical (n := 3 * n) (problemRows n S) (problemRows n L)) weight
      (fun p => Commutes (matrix (2 * n) S) p ∧ ¬ Commutes (matrix (2 * n) L) p) qubitsTouched f := by
  obtain ⟨f, product⟩ := Classical.skolem.mp (exists_product (n := n))
  refine ⟨f, fun v logical => ⟨?_, (product v).2⟩, fun p logical => ?_, fun u v lightU lightV same => ?_⟩
  · rwa [← (product v).1.kernel_iff, ← (product v).1.kernel_iff]
  · obtain ⟨v, isProduct, light⟩ := exists_word p
    exact ⟨v, by rwa [Logical, isProduct.kernel_iff, isProduct.kernel_iff],
      product_unique (product v).1 isProduct, light⟩
  · refine BitVec.eq_of_getLsbD_eq fun column inside => ?_
    have first := columns_of_product (product u).1 lightU (qubit := column / 3) (by omega)
    have second := columns_of_product (product v).1 lightV (qubit := column / 3) (by omega)
    rw [same] at first
    obtain letter | letter | letter :
      column = 3 * (column / 3) ∨ column = 3 * (column / 3) + 1 ∨ column = 3 * (column / 3) + 2 := by omega
    · rw [letter, first.1, second.1]
    · rw [letter, first.2.1, second.2.1]
    · rw [letter, first.2.2, second.2.2]

/-! ## Sets of faults -/

theorem pick_injective {α : Type} {items : List α} {u v : Nat → Bool} (distinct : items.Nodup)
    (same : pick u items = pick v items) : ∀ place < items.length, u place = v place := by
  induction items generalizing u v with
  | nil => nofun
  | cons item rest ih =>
    rw [List.nodup_cons] at distinct
    have absent (w : Nat → Bool) : item ∉ pick w rest := fun member => distinct.1 ((pick_sublist ..).subset member)
    rw [pick, pick] at same
    have first : u 0 = v 0 := by simpa [absent] using congrArg (item ∈ ·) same
    rw [first, List.append_cancel_left_eq] at same
    exact Nat.forall_lt_succ_left.mpr ⟨first, ih distinct.2 same⟩

theorem matching_faults (detectors : Nat) {faults : Rows} (distinct : (matrix n faults).Nodup) :
    ∃ f, Matching
      (Logical (n := faults.length) ((rowsOf n faults).toList.take detectors) ((rowsOf n faults).toList.drop detectors))
      weight (IsLogicalError detectors (matrix n faults)) List.length f := by
  rw [← length_matrix (n := n) faults]
  refine ⟨fun v => pick v.getLsbD (matrix n faults), fun v logical => ?_, fun chosen error => ?_,
    fun u v _ _ same => ?_⟩
  · exact ⟨(logical_iff_error ..).mp logical, Nat.le_of_eq (length_pick ..)⟩
  · obtain ⟨v, rfl⟩ := exists_pick error.1
    exact ⟨v, (logical_iff_error ..).mpr error, rfl, Nat.le_of_eq (length_pick ..).symm⟩
  · exact BitVec.eq_of_getLsbD_eq (pick_injective distinct same)

end Certify.Counting
