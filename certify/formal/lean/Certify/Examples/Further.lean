import Certify.Examples

/-! The further claims on small codes. As for the distance, each fact is decided from the definitions. -/
namespace Certify.Examples
open Spec

/-! ## The repetition code ZZI, IZZ. Its logical XXX has weight 3, and ZZZ is equivalent to ZII. -/

def repetition : Claim := .css 3 1 [] [[0, 1], [1, 2]] [[0, 1, 2]] [[0]] (exactly 3) (exactly 1)

theorem class_of_ZZZ : (Further.class [3, 4, 5] (exactly 1)).Holds repetition := by
  refine ⟨?_, ?_, ?_⟩ <;> decide +kernel

theorem class_of_XXX : (Further.class [0, 1, 2] (exactly 3)).Holds repetition := by
  refine ⟨?_, ?_, ?_⟩ <;> decide +kernel

theorem stabilizer_has_no_class (d : Distance) : ¬ (Further.class [3, 4] d).Holds repetition :=
  fun holds => absurd holds.2.1 (by decide +kernel)

theorem flipping_Z_takes_3 : (Further.flipping [[3]] (exactly 3)).Holds repetition := by
  refine ⟨?_, ?_⟩ <;> decide +kernel

theorem flipping_either_takes_1 : (Further.flipping [[3], [0, 1, 2]] (exactly 1)).Holds repetition := by
  refine ⟨?_, ?_⟩ <;> decide +kernel

/-- ZII alone is light, but it is no basis. -/
theorem width_is_not_1 : ¬ (Further.width (exactly 1)).Holds repetition := by
  rintro ⟨-, basis, ⟨-, bare, complete⟩, light⟩
  have heavy : ∀ p : BitVec (2 * 3), Commutes (matrix _ [[3, 4], [4, 5]]) p → qubitsTouched p ≤ 1 →
      Kernel (matrix _ [[0]]) p := by decide +kernel
  have each (numbers : List Nat) (start : Nat) (small : numbers.foldl max start ≤ 1) :
      ∀ i ∈ start :: numbers, i ≤ 1 := by
    induction numbers generalizing start with
    | nil => simpa
    | cons first rest ih => have := ih _ small; simp only [List.forall_mem_cons] at this ⊢; grind
  refine absurd ((complete (vector _ [0, 1, 2]) (by decide +kernel)).kernel (B := matrix _ [[0]]) ?_)
    (by decide +kernel)
  exact List.forall_mem_append.mpr ⟨by decide +kernel, fun p member =>
    heavy p (bare p member) (each _ _ light _ (.tail _ (List.mem_map_of_mem member)))⟩

theorem one_X_and_three_Z : (Further.count [⟨3, 1, true⟩, ⟨1, 3, true⟩]).Holds repetition := by
  refine ⟨⟨?_, matrix 3 [[0, 1, 2]], ?_⟩, ?_, matrix 3 [[0], [1], [2]], ?_⟩ <;> decide +kernel

theorem at_least_two_Z : (Further.count [⟨3, 1, true⟩, ⟨1, 2, false⟩]).Holds repetition := by
  refine ⟨⟨?_, matrix 3 [[0, 1, 2]], ?_⟩, ?_, matrix 3 [[0], [1]], ?_⟩ <;> decide +kernel

theorem not_exactly_two_Z (x : Count) : ¬ (Further.count [x, ⟨1, 2, true⟩]).Holds repetition := by
  rintro ⟨-, -, listed, -, length, -, complete⟩
  match listed, length with
  | [first, second], _ => have all := complete rfl; clear length complete; revert first second; decide +kernel

end Certify.Examples
