#include "schema/schema.h"
#include "support/support.h"

static const struct schema_attribute *attribute_of(enum schema_family family, enum ifc_class class,
                                                   enum ifc_attribute name)
{
	int position = schema_position(family, class, name);

	assert_true(position >= 0);
	return &schema_attributes(family, class).items[position];
}

static const struct schema_inverse *inverse_of(enum schema_family family, enum ifc_class class,
                                               enum ifc_attribute name)
{
	ARRAY_EACH (inverse, schema_inverses(family, class))
		if (inverse->name == name)
			return inverse;
	fail_because("%s has no inverse %s", schema_class_name(class), schema_attribute_name(name));
}

TEST(a_schema_name_gets_the_nearest_family)
{
	static const struct {
		const char *name;
		enum schema_family family;
	} cases[] = {
		{ "IFC2X3", SCHEMA_IFC2X3 },
		{ "IFC2X_FINAL", SCHEMA_IFC2X3 },
		{ "IFC20_LONGFORM", SCHEMA_IFC2X3 },
		{ "ifc4", SCHEMA_IFC4 },
		{ "IFC4_ADD2", SCHEMA_IFC4 },
		{ "IFC2X4_RC4", SCHEMA_IFC4 },
		{ "IFC", SCHEMA_IFC4 },
		{ "IFC4X1", SCHEMA_IFC4X3 },
		{ "IFC4x3_RC2", SCHEMA_IFC4X3 },
		{ "IFC5", SCHEMA_IFC4X3 },
		{ "AUTOMOTIVE_DESIGN", SCHEMA_NONE },
		{ "", SCHEMA_NONE },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++)
		assert_int_equal(schema_family_of(text_of(cases[i].name)), cases[i].family);
}

TEST(every_name_is_found_in_any_case)
{
	for (enum ifc_class class = 1; class < IFC_CLASS_COUNT; class ++) {
		assert_int_equal(schema_find_class(text_of(schema_class_name(class))), class);
		assert_int_equal(schema_find_class(text_of(schema_class_keyword(class))), class);
	}
	for (enum ifc_type type = 1; type < IFC_TYPE_COUNT; type++)
		assert_int_equal(schema_find_type(text_of(schema_type_name(type))), type);
	assert_int_equal(schema_find_type(text_of("ifclabel")), Type_IfcLabel);
	assert_int_equal(schema_find_class(text_of("IFCWAL")), IFC_NO_CLASS);
	assert_int_equal(schema_find_class((struct text){ "IFCWALL\0\0", 9 }), IFC_NO_CLASS);
	assert_int_equal(schema_find_class(text_of("")), IFC_NO_CLASS);
}

TEST(subtyping_agrees_with_the_chain_of_supertypes)
{
	for (enum schema_family family = SCHEMA_NONE; family <= SCHEMA_IFC4X3; family++)
		for (uint32_t class = 0; class <= IFC_CLASS_COUNT; class ++) {
			int ancestors = 0;

			for (enum ifc_class other = 0; other < IFC_CLASS_COUNT; other++)
				ancestors += schema_is(family, class, other);
			for (uint32_t up = class; schema_has(family, up); up = schema_supertype(family, up)) {
				assert_true(schema_is(family, class, (enum ifc_class)up));
				ancestors--;
			}
			assert_int_equal(ancestors, 0);
		}
}

TEST(families_differ)
{
	assert_int_equal(schema_supertype(SCHEMA_IFC4, IfcWall), IfcBuildingElement);
	assert_int_equal(schema_supertype(SCHEMA_IFC4X3, IfcWall), IfcBuiltElement);
	assert_false(schema_has(SCHEMA_IFC4, IfcRoad));
	assert_int_equal(schema_position(SCHEMA_IFC2X3, IfcWall, Attr_PredefinedType), -1);
	assert_int_equal(schema_position(SCHEMA_IFC4, IfcWall, Attr_PredefinedType), 8);
	assert_int_equal(schema_attributes(SCHEMA_IFC4, IFC_CLASS_COUNT + 7).count, 0);
}

TEST(attributes_know_their_aggregate_and_type)
{
	const struct schema_attribute *latitude = attribute_of(SCHEMA_IFC4, IfcSite, Attr_RefLatitude);
	const struct schema_attribute *points =
	        attribute_of(SCHEMA_IFC4, IfcCartesianPointList3D, Attr_CoordList);

	assert_true(latitude->aggregate == SCHEMA_LIST && latitude->lower == 3 && latitude->upper == 4);
	assert_true(points->aggregate == SCHEMA_LIST && points->lower == 1 && points->upper == 0);
	assert_int_equal(points->type, Type_IfcLengthMeasure);
	assert_int_equal(attribute_of(SCHEMA_IFC4, IfcRelAggregates, Attr_RelatedObjects)->aggregate,
	                 SCHEMA_SET);
	assert_int_equal(attribute_of(SCHEMA_IFC4, IfcPropertySingleValue, Attr_NominalValue)->type,
	                 IFC_NO_TYPE);
	assert_int_equal(attribute_of(SCHEMA_IFC2X3, IfcDirection, Attr_DirectionRatios)->type, Type_IfcReal);
	assert_true(attribute_of(SCHEMA_IFC4, IfcSIUnit, Attr_Dimensions)->optional);
	assert_false(attribute_of(SCHEMA_IFC4, IfcConversionBasedUnit, Attr_Dimensions)->optional);
}

TEST(inverses_are_inherited_with_their_bounds)
{
	const struct schema_inverse *container = inverse_of(SCHEMA_IFC4, IfcWall, Attr_ContainedInStructure);
	const struct schema_inverse *host = inverse_of(SCHEMA_IFC4, IfcOpeningElement, Attr_VoidsElements);

	assert_true(container->source == IfcRelContainedInSpatialStructure && container->position == 4);
	assert_true(container->lower == 0 && container->upper == 1);
	assert_true(host->lower == 1 && host->upper == 1);
}

TEST(measures_know_their_unit)
{
	assert_string_equal(schema_unit_type(Type_IfcPositiveLengthMeasure), "LENGTHUNIT");
	assert_string_equal(schema_unit_type(Type_IfcThermalConductivityMeasure), "THERMALCONDUCTANCEUNIT");
	assert_null(schema_unit_type(Type_IfcRatioMeasure));
	assert_null(schema_unit_type(IFC_NO_TYPE));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_schema_name_gets_the_nearest_family),
		cmocka_unit_test(every_name_is_found_in_any_case),
		cmocka_unit_test(subtyping_agrees_with_the_chain_of_supertypes),
		cmocka_unit_test(families_differ),
		cmocka_unit_test(attributes_know_their_aggregate_and_type),
		cmocka_unit_test(inverses_are_inherited_with_their_bounds),
		cmocka_unit_test(measures_know_their_unit),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
