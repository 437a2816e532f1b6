import Certify.Rules.Search.Cheapest

/-!
From roots to the bound. What holds for every cheapest logical also holds after a symmetry, so refuting a root refutes
its images. Once every column of an observable is refuted, there is no light logical.
-/
namespace Certify.Search

/-- A word that meets the all-ones word evenly has even weight. -/
theorem ones_even {width : Nat} {v : Nat → Bool} (even : meets (List.range width) v = false) :
    ones width v % 2 = 0 := by
  rw [ones, countP_mod_two, even]
  rfl

namespace Setting
variable (s : Setting)

structure Symmetry (move : Nat → Nat) : Prop where
  injective : ∀ first second, move first = move second → first = second
  fixes : ∀ column, s.problem.width ≤ column → move column = column
  surcharge : ∀ column, s.surcharge (move column) = s.surcharge column
  passes : ∀ v, s.problem.IsLogical v → ∀ row ∈ s.problem.checks, meets (row.map move) v = false
  flips : ∀ v, s.problem.IsLogical v → ∃ row ∈ s.problem.observables, meets (row.map move) v = true
  listed : ∀ word ∈ s.listed, ∃ image ∈ s.listed, image ⊆ word.map move

/-- The images of a word under products of symmetries. -/
inductive Image (word : List Nat) : List Nat → Prop
  | refl : Image word word
  | step {image : List Nat} {move : Nat → Nat} : Image word image → s.Symmetry move → Image word (image.map move)

variable {s} {move : Nat → Nat} {word moved : List Nat}

theorem Symmetry.fits (symmetry : s.Symmetry move) {column : Nat} :
    move column < s.problem.width ↔ column < s.problem.width := by
  have := symmetry.fixes column
  have := symmetry.fixes (move column)
  have := symmetry.injective (move column) column
  omega

theorem Symmetry.priceOf (symmetry : s.Symmetry move) (columns : List Nat) :
    s.priceOf (columns.map move) = s.priceOf columns := by
  induction columns with
  | nil => rfl
  | cons column rest ih => simp only [List.map_cons, priceOf_cons, price, symmetry.surcharge, ih]

theorem Symmetry.cheapest (symmetry : s.Symmetry move) {v : Nat → Bool} (cheapest : s.Cheapest v) :
    s.Cheapest fun column => v (move column) := by
  let held := (support s.problem.width fun column => v (move column)).map move
  have distinct : held.Nodup :=
    List.Pairwise.map move (fun a b differ same => differ (symmetry.injective a b same)) (nodup_support _ _)
  have subset : held ⊆ support s.problem.width v := by
    intro _ isHeld
    obtain ⟨column, member, rfl⟩ := List.mem_map.1 isHeld
    simpa [symmetry.fits] using member
  refine ⟨⟨fun column holds => symmetry.fits.1 (cheapest.logical.fits _ holds), ?_, ?_⟩, ?_, fun other logical => ?_,
    fun word member holds => ?_⟩
  · simpa only [meets_map] using symmetry.passes v cheapest.logical
  · simpa only [meets_map] using symmetry.flips v cheapest.logical
  · have lighter := distinct.length_le_of_subset subset
    rw [List.length_map, length_support, length_support] at lighter
    exact Nat.le_trans lighter cheapest.light
  · rw [total, ← symmetry.priceOf]
    exact Nat.le_trans (sum_le_of_subset _ distinct subset) (cheapest.least other logical)
  · obtain ⟨image, listed, inside⟩ := symmetry.listed word member
    exact cheapest.unlisted image listed fun column held =>
      (List.forall_mem_map (P := (v · = true))).2 holds column (inside held)

theorem Image.priceOf (real : s.Image word moved) : s.priceOf moved = s.priceOf word := by
  induction real with
  | refl => rfl
  | step _ symmetry ih => rw [symmetry.priceOf, ih]

theorem Obeyed.image {budget : Nat} (obeyed : s.Obeyed word budget) (real : s.Image word moved) :
    s.Obeyed moved budget := by
  induction real with
  | refl => exact obeyed
  | step _ symmetry ih =>
    intro v cheapest
    rw [cost, List.filter_map, symmetry.priceOf]
    exact ih _ (symmetry.cheapest cheapest)

theorem Refuted.image (refuted : s.Refuted word) (real : s.Image word moved) : s.Refuted moved := by
  induction real with
  | refl => exact refuted
  | step _ symmetry ih =>
    exact fun v cheapest holds => ih _ (symmetry.cheapest cheapest) (List.forall_mem_map.1 holds)

/-- Every logical holds a column of an observable. With W = 0 no root is needed. -/
theorem not_cheapest_of_refuted
    (refuted : 0 < s.limit → ∀ row ∈ s.problem.observables, ∀ column ∈ row, s.Refuted [column]) (v : Nat → Bool) :
    ¬ s.Cheapest v := by
  intro cheapest
  obtain ⟨row, member, odd⟩ := cheapest.logical.flips
  obtain ⟨column, inRow, holds⟩ := exists_of_meets odd
  have positive : 0 < ones s.problem.width v :=
    List.countP_pos_iff.2 ⟨column, List.mem_range.2 (cheapest.logical.fits column holds), holds⟩
  exact refuted (Nat.lt_of_lt_of_le positive cheapest.light) row member column inRow v cheapest (by simpa using holds)

theorem atLeast_of_not_cheapest {lower : Nat} (small : s.SmallSurcharges) (noList : s.listed = [])
    (limit : ∀ v, s.problem.IsLogical v → ones s.problem.width v < lower → ones s.problem.width v ≤ s.limit)
    (none : ∀ v, ¬ s.Cheapest v) : s.problem.AtLeast lower :=
  fun light logical => Nat.le_of_not_lt fun lighter =>
    (exists_cheapest small noList logical (limit light logical lighter)).elim none

theorem atLeast_of_refuted {lower : Nat} (small : s.SmallSurcharges)
    (limit : ∀ v, s.problem.IsLogical v → ones s.problem.width v < lower → ones s.problem.width v ≤ s.limit)
    (refuted : 0 < s.limit → ∀ row ∈ s.problem.observables, ∀ column ∈ row, s.Refuted [column])
    (noList : s.listed = [] := by rfl) : s.problem.AtLeast lower :=
  atLeast_of_not_cheapest small noList limit (not_cheapest_of_refuted refuted)

end Setting
end Certify.Search
