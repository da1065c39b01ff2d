<!-- What makes a reader take numbered files as time steps. -->
<StringVectorProperty name="FileNameInfo" command="GetCurrentFileName" information_only="1">
  <SimpleStringInformationHelper/>
</StringVectorProperty>

<StringVectorProperty name="FileName" command="AddFileName" clean_command="RemoveAllFileNames"
                      repeat_command="1" number_of_elements="0" animateable="0"
                      information_property="FileNameInfo" panel_visibility="never">
  <FileListDomain name="files"/>
  <Documentation>The file, or a numbered series of files that are time steps.</Documentation>
</StringVectorProperty>

<DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
  <TimeStepsInformationHelper/>
</DoubleVectorProperty>
