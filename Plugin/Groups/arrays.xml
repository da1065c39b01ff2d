<!-- The arrays of both resampling filters. samples_input is the name of their first input. -->
<StringVectorProperty name="Arrays" command="AddArray" clean_command="ClearArrays"
                      repeat_command="1" number_of_elements_per_command="1">
  <ArrayListDomain name="array_list" input_domain_name="any_array">
    <RequiredProperties>
      <Property name="@samples_input@" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Documentation>The arrays to resample. With none ticked, all are.</Documentation>
  <Hints>
    <NoDefault/>
    <WidgetHeight number_of_rows="6"/>
  </Hints>
</StringVectorProperty>
